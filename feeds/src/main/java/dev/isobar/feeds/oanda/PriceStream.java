package dev.isobar.feeds.oanda;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.core.market.Quote;
import dev.isobar.feeds.FeedException;
import dev.isobar.feeds.FeedJson;
import dev.isobar.feeds.FeedSettings;
import dev.isobar.feeds.MalformedException;
import java.time.Duration;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.pekko.NotUsed;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.stream.BoundedSourceQueue;
import org.apache.pekko.stream.KillSwitches;
import org.apache.pekko.stream.SharedKillSwitch;
import org.apache.pekko.stream.javadsl.Sink;
import org.apache.pekko.stream.javadsl.Source;
import org.jspecify.annotations.Nullable;

/**
 * A node's one connection for prices, however many sessions want whichever instruments. It opens with the first
 * subscriber, is replaced when one wants an instrument that it lacks, and closes with the last. Thread-safe.
 */
public final class PriceStream {
    /** Sessions that start together share one new connection. */
    private static final Duration MIN_BACKOFF = Duration.ofMillis(500);

    private static final Duration MAX_BACKOFF = Duration.ofSeconds(15);
    private static final Duration STEADY = Duration.ofSeconds(20);
    private static final int QUEUE_SIZE = 4_096;

    private record Subscriber(
            Set<String> instruments, BoundedSourceQueue<List<Quote>> queue, Consumer<String> onError) {}

    private final ActorSystem<?> system;
    private final OandaClient client;
    private final Freshness freshness;
    private final Set<Subscriber> subscribers = new HashSet<>();
    private final Set<String> notOffered = new HashSet<>();
    private Set<String> streamed = Set.of();
    private @Nullable SharedKillSwitch connection;
    private long generation;
    private boolean connectionDue;
    private long connectedAtNanos = System.nanoTime() - MAX_BACKOFF.toNanos();
    private Duration backoff = MIN_BACKOFF;

    public PriceStream(ActorSystem<?> system, FeedSettings settings, OandaClient client) {
        this.system = system;
        this.client = client;
        this.freshness = new Freshness(settings.oanda().maxPriceAge());
    }

    /**
     * The current prices and then each change, keeping the newest per instrument for a slow consumer. A stale price
     * comes again as not tradeable. Each error is followed by an element, which may be empty.
     */
    public Source<List<Quote>, NotUsed> quotes(Set<String> instruments, Consumer<String> onError) {
        return Source.<List<Quote>>queue(QUEUE_SIZE)
                .conflate((older, newer) -> Stream.concat(
                                older.stream()
                                        .filter(old -> newer.stream()
                                                .noneMatch(quote ->
                                                        quote.instrument().equals(old.instrument()))),
                                newer.stream())
                        .toList())
                .watchTermination((queue, ended) -> {
                    Subscriber subscriber = new Subscriber(instruments, queue, onError);
                    subscribe(subscriber);
                    ended.whenComplete((_, _) -> unsubscribe(subscriber));
                    return NotUsed.getInstance();
                });
    }

    private synchronized void subscribe(Subscriber subscriber) {
        subscribers.add(subscriber);
        tellNotOffered(subscriber);
        offer(subscriber, freshness.current());
        if (!streamed.containsAll(wanted())) {
            connectIn(MIN_BACKOFF.minusNanos(System.nanoTime() - connectedAtNanos));
        }
    }

    private synchronized void unsubscribe(Subscriber subscriber) {
        if (subscribers.remove(subscriber) && subscribers.isEmpty()) {
            disconnect();
            notOffered.clear();
            streamed = Set.of();
            freshness.keepOnly(streamed);
        }
    }

    private Set<String> wanted() {
        return subscribers.stream()
                .flatMap(subscriber -> subscriber.instruments().stream())
                .filter(name -> !notOffered.contains(name))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private void connectIn(Duration delay) {
        if (!connectionDue) {
            connectionDue = true;
            system.scheduler()
                    .scheduleOnce(delay.isNegative() ? Duration.ZERO : delay, this::connect, system.executionContext());
        }
    }

    private synchronized void connect() {
        connectionDue = false;
        disconnect();
        streamed = wanted();
        freshness.keepOnly(streamed);
        if (streamed.isEmpty()) {
            return;
        }
        long ownGeneration = generation;
        connectedAtNanos = System.nanoTime();
        connection = KillSwitches.shared("oanda-prices");
        client.stream("/pricing/stream", Map.of("instruments", String.join(",", streamed)))
                .via(connection.flow())
                .runWith(Sink.foreach(line -> read(ownGeneration, line)), system)
                .whenComplete((_, failure) -> onStreamEnded(ownGeneration, failure));
    }

    private void disconnect() {
        generation++;
        if (connection != null) {
            connection.shutdown();
            connection = null;
        }
    }

    private synchronized void read(long ownGeneration, String line) {
        if (ownGeneration != generation) {
            return;
        }
        long nowNanos = System.nanoTime();
        try {
            JsonNode message = FeedJson.parse(line);
            String instrument = message.path("instrument").asText();
            if (streamed.contains(instrument)) {
                publish(OandaPrices.quote(message)
                        .map(quote -> freshness.take(quote, nowNanos))
                        .orElseGet(() -> freshness.markStale(Set.of(instrument))));
            }
        } catch (MalformedException e) {
            tellAll("a line of OANDA's price stream was garbled: " + e.getMessage());
        }
        List<Quote> aged = freshness.age(nowNanos);
        publish(aged);
        if (!aged.isEmpty() && !freshness.hasTradeable()) {
            throw FeedException.temporary("OANDA's price stream sends heartbeats, and no prices");
        }
    }

    private synchronized void onStreamEnded(long ownGeneration, @Nullable Throwable failure) {
        if (ownGeneration != generation) {
            return;
        }
        disconnect();
        publish(freshness.markStale(streamed));
        tellAll(FeedException.messageOf(failure));
        if (failure instanceof FeedException refusal && refusal.permanent()) {
            // One unknown instrument makes OANDA refuse the stream, which would stop every session's prices.
            client.decimals().thenAccept(offered -> leaveOutAllBut(offered.keySet()));
        }
        backoff = System.nanoTime() - connectedAtNanos > STEADY.toNanos() ? MIN_BACKOFF : backoff;
        connectIn(backoff);
        backoff = Collections.min(List.of(backoff.multipliedBy(2), MAX_BACKOFF));
    }

    private synchronized void leaveOutAllBut(Set<String> offered) {
        if (notOffered.addAll(
                wanted().stream().filter(name -> !offered.contains(name)).toList())) {
            backoff = MIN_BACKOFF;
            subscribers.forEach(this::tellNotOffered);
        }
    }

    private void tellNotOffered(Subscriber subscriber) {
        subscriber.instruments().stream()
                .filter(notOffered::contains)
                .forEach(name -> tell(subscriber, "OANDA does not offer " + name + " to this account"));
    }

    private void tellAll(String error) {
        subscribers.forEach(subscriber -> tell(subscriber, error));
    }

    private static void tell(Subscriber subscriber, String error) {
        subscriber.onError().accept(error);
        subscriber.queue().offer(List.of());
    }

    private void publish(List<Quote> quotes) {
        if (!quotes.isEmpty()) {
            subscribers.forEach(subscriber -> offer(subscriber, quotes));
        }
    }

    private static void offer(Subscriber subscriber, List<Quote> quotes) {
        List<Quote> own = quotes.stream()
                .filter(quote -> subscriber.instruments().contains(quote.instrument()))
                .toList();
        if (!own.isEmpty()) {
            subscriber.queue().offer(own);
        }
    }
}
