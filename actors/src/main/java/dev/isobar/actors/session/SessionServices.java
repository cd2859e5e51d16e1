package dev.isobar.actors.session;

import dev.isobar.actors.feed.FeedHub;
import dev.isobar.actors.monitor.Monitor;
import dev.isobar.actors.store.Store;
import dev.isobar.core.session.SessionEvent;
import dev.isobar.core.strategy.Reply;
import java.time.Clock;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import org.apache.pekko.actor.typed.ActorRef;

/**
 * What all the sessions on a node share.
 *
 * @param owner this node, in this life, as the store records it
 * @param fetcher answers a strategy's {@code fetch}, and never fails
 * @param heavyLanes one for each session that may run at a time while over its share of the processor
 */
public record SessionServices(
        String owner,
        Store store,
        Programs programs,
        ActorRef<FeedHub.Command> feeds,
        Function<SessionEvent.FetchRequested, CompletionStage<Reply>> fetcher,
        KillSwitch killSwitch,
        Monitor monitor,
        Venues venues,
        SessionSettings settings,
        Clock clock,
        Semaphore heavyLanes,
        LoadQueue loads) {
    /** Heavy sessions together get half the cores. */
    public static Semaphore heavyLanesOfThisMachine() {
        return new Semaphore(Math.max(1, Runtime.getRuntime().availableProcessors() / 2));
    }
}
