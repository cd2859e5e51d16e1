package dev.isobar.actors.feed;

import dev.isobar.actors.metrics.FeedHealth;
import dev.isobar.actors.monitor.Monitor;
import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.Receive;

/** A node's feeds. It starts each with its first subscriber, and stops it with its last. */
public final class FeedHub extends AbstractBehavior<FeedHub.Command> {
    public sealed interface Command {}

    public record Subscribe(Feed feed, Inbox inbox) implements Command {}

    public record Unsubscribe(Feed feed, Inbox inbox) implements Command {}

    /** Makes every subscriber take a step, to notice something that no feed carries. */
    public record WakeAll() implements Command {}

    /** Reports feeds that have stayed stale. */
    public record Inspect() implements Command {}

    private record Running(ActorRef<FeedActor.Command> actor, FeedHealth health, Set<Inbox> subscribers) {}

    private static final Duration INSPECT_INTERVAL = Duration.ofSeconds(1);

    private final Monitor monitor;

    private final Upstream upstream;
    private final Clock clock;
    private final Map<List<?>, Running> feeds = new HashMap<>();

    private FeedHub(ActorContext<Command> context, Upstream upstream, Monitor monitor, Clock clock) {
        super(context);
        this.monitor = monitor;
        this.upstream = upstream;
        this.clock = clock;
    }

    public static Behavior<Command> create(Upstream upstream, Monitor monitor, Clock clock) {
        return Behaviors.withTimers(timers -> {
            timers.startTimerWithFixedDelay(new Inspect(), INSPECT_INTERVAL);
            return Behaviors.setup(context -> new FeedHub(context, upstream, monitor, clock));
        });
    }

    @Override
    public Receive<Command> createReceive() {
        return newReceiveBuilder().onAnyMessage(this::on).build();
    }

    private Behavior<Command> on(Command command) {
        switch (command) {
            case Subscribe(Feed feed, Inbox inbox) -> {
                Running running = feeds.computeIfAbsent(feed.key(), key -> start(feed));
                running.subscribers().add(inbox);
                running.actor().tell(new FeedActor.Attach(inbox));
            }
            case Unsubscribe(Feed feed, Inbox inbox) -> unsubscribe(feed.key(), inbox);
            case WakeAll _ ->
                feeds.values().forEach(feed -> feed.subscribers().forEach(inbox -> inbox.offer(List.of())));
            case Inspect _ ->
                monitor.feeds()
                        .inspect(feeds.values().stream().map(Running::health).toList(), clock.millis());
        }
        return this;
    }

    private Running start(Feed feed) {
        FeedHealth health = new FeedHealth(feed.kind(), feed.subject(), clock.millis(), monitor.metrics());
        return new Running(
                getContext().spawnAnonymous(FeedActor.create(feed, upstream, health, clock)), health, new HashSet<>());
    }

    private void unsubscribe(List<?> key, Inbox inbox) {
        Running running = feeds.get(key);
        if (running != null && running.subscribers().remove(inbox)) {
            running.actor().tell(new FeedActor.Detach(inbox));
            if (running.subscribers().isEmpty()) {
                running.actor().tell(new FeedActor.Close());
                feeds.remove(key);
            }
        }
    }
}
