package dev.isobar.actors.session;

import dev.isobar.actors.SessionSpec;
import dev.isobar.actors.feed.Feed;
import dev.isobar.actors.feed.FeedHub;
import dev.isobar.actors.feed.Inbox;
import dev.isobar.core.session.Subscriptions;
import dev.isobar.core.weather.ForecastModel;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.pekko.actor.typed.ActorRef;
import org.jspecify.annotations.Nullable;

/** Keeps a session's subscriptions in line with what its desk needs. */
final class SessionFeeds {
    private final ActorRef<FeedHub.Command> hub;
    private final Inbox inbox;
    private @Nullable Subscriptions wanted;
    private List<Feed> subscribed = List.of();

    SessionFeeds(ActorRef<FeedHub.Command> hub, Inbox inbox) {
        this.hub = hub;
        this.inbox = inbox;
    }

    void follow(SessionSpec spec, Subscriptions needs) {
        if (!needs.equals(wanted)) {
            wanted = needs;
            change(feeds(spec, needs));
        }
    }

    void leaveAll() {
        wanted = null;
        change(List.of());
    }

    private static List<Feed> feeds(SessionSpec spec, Subscriptions needs) {
        List<Feed> feeds = new ArrayList<>();
        switch (needs) {
            case Subscriptions.Prices(List<String> instruments) -> {
                if (!instruments.isEmpty()) {
                    feeds.add(new Feed.Prices(instruments));
                }
            }
            case Subscriptions.EventFeeds(boolean books, List<ForecastModel> forecasts) -> {
                feeds.add(new Feed.Closure(spec.listing()));
                if (books) {
                    feeds.add(new Feed.Books(spec.listing()));
                }
                if (!forecasts.isEmpty()) {
                    feeds.add(new Feed.Weather(spec.listing(), forecasts));
                }
            }
        }
        return feeds;
    }

    private void change(List<Feed> next) {
        missing(subscribed, next).forEach(feed -> hub.tell(new FeedHub.Unsubscribe(feed, inbox)));
        missing(next, subscribed).forEach(feed -> hub.tell(new FeedHub.Subscribe(feed, inbox)));
        subscribed = next;
    }

    private static Stream<Feed> missing(List<Feed> these, List<Feed> from) {
        return these.stream()
                .filter(feed -> from.stream().noneMatch(other -> other.key().equals(feed.key())));
    }
}
