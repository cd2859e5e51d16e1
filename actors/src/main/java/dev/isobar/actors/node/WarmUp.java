package dev.isobar.actors.node;

import dev.isobar.actors.Failures;
import dev.isobar.actors.Folders;
import dev.isobar.actors.SessionSpec;
import dev.isobar.actors.cluster.KillSwitch;
import dev.isobar.actors.cluster.Lease;
import dev.isobar.actors.feed.FeedHub;
import dev.isobar.actors.feed.FeedRetainer;
import dev.isobar.actors.format.StoredFormat;
import dev.isobar.actors.metrics.Metrics;
import dev.isobar.actors.monitor.Monitor;
import dev.isobar.actors.session.HostedSession;
import dev.isobar.actors.session.SessionActor;
import dev.isobar.actors.session.SessionProtocol;
import dev.isobar.actors.session.SessionProtocol.Action;
import dev.isobar.actors.session.SessionServices;
import dev.isobar.actors.session.Venues;
import dev.isobar.actors.store.Database;
import dev.isobar.actors.store.LeaseStore;
import dev.isobar.actors.store.SessionStore;
import dev.isobar.actors.store.Store;
import dev.isobar.actors.store.StoreUnavailableException;
import dev.isobar.actors.threads.LoadQueue;
import dev.isobar.core.BadInputException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Props;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.actor.typed.javadsl.AskPattern;
import org.apache.pekko.pattern.Patterns;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Readies a node for the sessions that others are running, before it joins them. A new JVM needs seconds for its first
 * session, and is slow for the next hundred. So the node starts, hands over and resumes copies of some of them, which
 * also parses their code and opens their feeds.
 *
 * <p>A copy is a new paper session in a scratch database. It has no gateway, its {@code fetch} is never sent, and its
 * metrics and alerts go nowhere.
 */
final class WarmUp {
    private static final Logger LOG = LoggerFactory.getLogger(WarmUp.class);
    private static final String NAME = "warm-up";
    private static final int MAX_SAMPLE = 128;
    private static final int AT_ONCE = 8;

    /** Each copy is loaded once to start, and once to resume. */
    private static final int LOADS = 2;

    /** How long a copy runs each time, so that its feeds reach it and its orders fill. */
    private static final Duration RUN = Duration.ofMillis(250);

    /** Long enough for the node to join, and for its share of the sessions to arrive. */
    private static final Duration FEEDS_KEPT = Duration.ofMinutes(2);

    private final ActorSystem<?> system;
    private final SessionServices node;
    private final Props sessionProps;
    private final Path folder;
    private final Duration limit;
    private final LeaseStore lease;
    private final long startNanos = System.nanoTime();
    private int loads;
    private List<Map<String, Long>> lastMarks = List.of();
    private long lastChangeNanos = startNanos;

    WarmUp(
            ActorSystem<?> system,
            SessionServices node,
            Props sessionProps,
            LeaseStore lease,
            Path dataDir,
            Duration limit) {
        this.lease = lease;
        this.system = system;
        this.node = node;
        this.sessionProps = sessionProps;
        this.folder = dataDir.resolve(NAME);
        this.limit = limit;
    }

    /** It never fails, and completes at once if no node has a session: after a clean stop of all, none should wait. */
    CompletionStage<Void> start() {
        List<String> specs;
        try {
            specs = limit.isZero() ? List.of() : node.store().sessions().sampleOfRunning(MAX_SAMPLE);
        } catch (StoreUnavailableException outage) {
            LOG.warn("There is no warm-up: {}", outage.getMessage());
            return CompletableFuture.completedFuture(null);
        }
        if (specs.isEmpty()) {
            return CompletableFuture.completedFuture(null);
        }
        LOG.info("Warming up on copies of {} sessions before joining the cluster", specs.size());
        return CompletableFuture.runAsync(() -> run(specs), node.store().blocking())
                .exceptionally(failure -> {
                    LOG.warn("The warm-up was cut short: {}", Failures.message(failure));
                    return null;
                });
    }

    private void run(List<String> specs) {
        Folders.delete(folder);
        Monitor monitor = new Monitor(new Metrics(), _ -> {}, Duration.ZERO);
        ActorRef<FeedHub.Command> feeds =
                system.systemActorOf(FeedRetainer.create(node.feeds(), FEEDS_KEPT), NAME + "-feeds", Props.empty());
        try (Store scratch = new Store(Database.openScratch(folder), NAME, monitor.metrics())) {
            SessionServices services = new SessionServices(
                    NAME,
                    scratch,
                    node.programs(),
                    feeds,
                    (_, _) -> new CompletableFuture<>(),
                    new KillSwitch(scratch.operations()),
                    monitor,
                    Venues.NONE,
                    node.settings(),
                    node.clock(),
                    node.heavyPermits(),
                    new LoadQueue());
            List<String> ids = copy(specs, scratch.sessions());
            for (int from = 0;
                    from < ids.size() * LOADS && timeLeft().isPositive() && !areOthersSilent();
                    from += AT_ONCE) {
                CompletableFuture.allOf(IntStream.range(from, from + Math.min(AT_ONCE, ids.size()))
                                .mapToObj(n -> exercise(ids.get(n % ids.size()), services))
                                .toArray(CompletableFuture[]::new))
                        .exceptionally(_ -> null)
                        .join();
            }
            LOG.info(
                    "Warmed up with {} loads in {} ms",
                    loads,
                    TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - startNanos));
        } finally {
            Folders.delete(folder);
        }
    }

    private static List<String> copy(List<String> specs, SessionStore scratch) {
        List<String> ids = new ArrayList<>();
        for (String stored : specs) {
            try {
                String id = NAME + "~" + ids.size();
                scratch.create(HostedSession.firstRow(
                        StoredFormat.read(stored, SessionSpec.class).onPaper().withId(id), "", ""));
                ids.add(id);
            } catch (BadInputException unreadable) {
                LOG.debug("The warm-up leaves a session out: {}", unreadable.getMessage());
            }
        }
        return ids;
    }

    /** Loads the copy, lets it run, and hands it over. It does not wait for the strategy, which may await a fetch. */
    private CompletableFuture<?> exercise(String id, SessionServices services) {
        ActorRef<SessionProtocol.Command> actor =
                system.systemActorOf(SessionActor.create(id, services, _ -> {}), NAME + "-" + ++loads, sessionProps);
        return AskPattern.<SessionProtocol.Command, SessionProtocol.Answer>ask(
                        actor,
                        replyTo -> new SessionProtocol.Control(Action.DESCRIBE, replyTo),
                        patience(),
                        system.scheduler())
                .handleAsync(
                        (_, _) -> Patterns.gracefulStop(
                                Adapter.toClassic(actor), patience(), new SessionProtocol.HandOver()),
                        CompletableFuture.delayedExecutor(RUN.toMillis(), TimeUnit.MILLISECONDS))
                .thenCompose(stopped -> stopped)
                .toCompletableFuture();
    }

    /** If every node has died, their sessions wait for this one, and the lease has lapsed by now. */
    private boolean areOthersSilent() {
        LeaseStore.Usage usage = lease.usage();
        List<Map<String, Long>> marks = List.of(usage.holders(), usage.sessionOwners());
        if (!marks.equals(lastMarks)) {
            lastMarks = marks;
            lastChangeNanos = System.nanoTime();
        }
        return System.nanoTime() - lastChangeNanos > Lease.TERM.toNanos();
    }

    private Duration timeLeft() {
        return limit.minusNanos(System.nanoTime() - startNanos);
    }

    /** Even when time is up, a copy gets a moment to stop before its store closes. */
    private Duration patience() {
        return Duration.ofMillis(Math.max(1_000, timeLeft().toMillis()));
    }
}
