package dev.isobar.actors.scenario;

import static java.util.Objects.requireNonNull;

import dev.isobar.actors.feed.Feed;
import dev.isobar.actors.feed.FeedHub;
import dev.isobar.actors.feed.Inbox;
import dev.isobar.core.market.Event;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.core.market.MarkSpread;
import dev.isobar.core.market.Quote;
import dev.isobar.core.prediction.BookBuilder;
import dev.isobar.core.session.Input;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.actor.Identify;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.pattern.Patterns;

/** Stands where the feed hub would. A session gets only the news it has subscribed to, and the past when it subscribes. */
final class ScriptedFeeds {
    private static final Duration TIMEOUT = Duration.ofSeconds(30);

    private final ActorRef<FeedHub.Command> hub;
    private final Queue<FeedHub.Command> asked = new ConcurrentLinkedQueue<>();
    private final Map<String, Quote> quotes = new TreeMap<>();
    private final Map<String, BookBuilder> builders = new HashMap<>();
    private final List<Input.ListedEvent> listed = new ArrayList<>();
    private final List<Input.News> past = new ArrayList<>();
    private final List<FeedHub.Subscribe> subscriptions = new ArrayList<>();

    ScriptedFeeds(ActorSystem system) {
        this.hub = Adapter.spawnAnonymous(system, Behaviors.receiveMessage(command -> {
            asked.add(command);
            return Behaviors.same();
        }));
    }

    ActorRef<FeedHub.Command> hub() {
        return hub;
    }

    /** Like Gamma at its worst, the catalogue goes on listing an event that has settled. */
    void list(Event event) {
        builders.put(event.slug(), new BookBuilder(event, MarkSpread.DEFAULT));
        listed.add(new Input.ListedEvent(event, List.of(), List.of()));
        past.removeIf(Input.Listed.class::isInstance);
        publish(List.of(new Input.Listed(List.copyOf(listed), Map.of(), false)));
    }

    void publish(String slug, List<FeedEvent> events) {
        List<Input.News> news = new ArrayList<>();
        events.forEach(event ->
                requireNonNull(builders.get(slug)).apply(event, item -> news.add(new Input.OfEvent(slug, item))));
        publish(news);
    }

    /** A later subscriber gets only the newest price, without the candle whose range its orders have met already. */
    void quote(List<Input.Quoted> news) {
        news.forEach(quoted -> quotes.put(quoted.quote().instrument(), quoted.quote()));
        offer(subscriptions, List.copyOf(news));
    }

    void withdrawQuotes() {
        quote(quotes.values().stream()
                .map(quote -> new Input.Quoted(quote.untradeable(), null))
                .toList());
    }

    private void publish(List<Input.News> news) {
        news.stream()
                .filter(item -> !(item instanceof Input.OfEvent(String _, Input.Traded _)))
                .forEach(past::add);
        offer(subscriptions, news);
    }

    /** Takes in what the session has asked of the hub so far. Returns whether there was anything. */
    boolean catchUp() {
        // The hub answers this only after all that was sent before it.
        Patterns.ask(Adapter.toClassic(hub), new Identify("hub"), TIMEOUT)
                .toCompletableFuture()
                .join();
        List<FeedHub.Subscribe> added = new ArrayList<>();
        for (FeedHub.Command command = asked.poll(); command != null; command = asked.poll()) {
            switch (command) {
                case FeedHub.Subscribe subscribe -> added.add(subscribe);
                case FeedHub.WakeAll _, FeedHub.Inspect _ -> {}
                case FeedHub.Unsubscribe(Feed feed, Inbox inbox) -> {
                    added.remove(new FeedHub.Subscribe(feed, inbox));
                    subscriptions.remove(new FeedHub.Subscribe(feed, inbox));
                }
            }
        }
        subscriptions.addAll(added);
        List<Input.News> known = new ArrayList<>(past);
        quotes.values().forEach(quote -> known.add(new Input.Quoted(quote, null)));
        offer(added, known);
        return !added.isEmpty();
    }

    /** As one batch, so that a scenario does not depend on which feed is the quicker. */
    private static void offer(List<FeedHub.Subscribe> subscribers, List<Input.News> news) {
        subscribers.stream()
                .collect(Collectors.groupingBy(FeedHub.Subscribe::inbox))
                .forEach((inbox, feeds) -> inbox.offer(news.stream()
                        .filter(item -> feeds.stream().anyMatch(subscribed -> carries(subscribed.feed(), item)))
                        .toList()));
    }

    private static boolean carries(Feed feed, Input.News news) {
        return switch (news) {
            case Input.OfEvent(String slug, Input.News bare) -> feed.subject().equals(slug) && carries(feed, bare);
            case Input.Listed _ -> feed instanceof Feed.Catalogue;
            case Input.BookChanged _, Input.Traded _, Input.TickSizeChanged _, Input.DataEnded _ ->
                feed instanceof Feed.Books;
            case Input.Signalled _ -> false;
            case Input.Quoted quoted ->
                feed instanceof Feed.Prices prices
                        && prices.instruments().contains(quoted.quote().instrument());
            case Input.FinancingListed _ -> feed instanceof Feed.Prices;
            case Input.Resolved _, Input.VolumeChanged _, Input.Warned _ -> feed instanceof Feed.Closure;
            case Input.Forecast _, Input.Observed _, Input.PastErrors _ -> feed instanceof Feed.Weather;
        };
    }

    List<String> kinds() {
        return subscriptions.stream()
                .map(subscribed -> subscribed.feed().kind())
                .distinct()
                .sorted()
                .toList();
    }
}
