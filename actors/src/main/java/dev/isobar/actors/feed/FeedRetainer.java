package dev.isobar.actors.feed;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/** Stands before the {@link FeedHub} for sessions that come and go, and keeps each of their feeds open after them. */
public final class FeedRetainer {
    private record Unused() {}

    private FeedRetainer() {}

    /** It closes the feeds and stops once it has been unused for {@code kept}. */
    public static Behavior<FeedHub.Command> create(ActorRef<FeedHub.Command> hub, Duration kept) {
        return Behaviors.<Object>setup(context -> {
                    // Nothing drains it, so it holds the newest state of each market and no more.
                    Inbox inbox = new Inbox(() -> {});
                    Map<List<?>, Feed> feeds = new HashMap<>();
                    context.setReceiveTimeout(kept, new Unused());
                    return Behaviors.receiveMessage(message -> {
                        if (!(message instanceof FeedHub.Command command)) {
                            feeds.values().forEach(feed -> hub.tell(new FeedHub.Unsubscribe(feed, inbox)));
                            return Behaviors.stopped();
                        }
                        if (command instanceof FeedHub.Subscribe(Feed feed, Inbox _)
                                && feeds.put(feed.key(), feed) == null) {
                            hub.tell(new FeedHub.Subscribe(feed, inbox));
                        }
                        hub.tell(command);
                        return Behaviors.same();
                    });
                })
                .narrow();
    }
}
