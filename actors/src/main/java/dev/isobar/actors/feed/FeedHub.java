package dev.isobar.actors.feed;

import java.time.Clock;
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

    private record Running(ActorRef<FeedActor.Command> actor, Set<Inbox> subscribers) {}

    private final Upstream upstream;
    private final Clock clock;
    private final Map<List<?>, Running> feeds = new HashMap<>();

    private FeedHub(ActorContext<Command> context, Upstream upstream, Clock clock) {
        super(context);
        this.upstream = upstream;
        this.clock = clock;
    }

    public static Behavior<Command> create(Upstream upstream, Clock clock) {
        return Behaviors.setup(context -> new FeedHub(context, upstream, clock));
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
        }
        return this;
    }

    private Running start(Feed feed) {
        return new Running(
                getContext().spawnAnonymous(FeedActor.create(feed, upstream, new FeedHealth(feed.kind()), clock)),
                new HashSet<>());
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
