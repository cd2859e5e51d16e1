package dev.isobar.actors.session;

import dev.isobar.actors.cluster.KillSwitch;
import dev.isobar.actors.feed.FeedHub;
import dev.isobar.actors.monitor.Monitor;
import dev.isobar.actors.settings.SessionSettings;
import dev.isobar.actors.store.Store;
import dev.isobar.actors.threads.LoadQueue;
import dev.isobar.core.session.SessionEvent;
import dev.isobar.core.strategy.Reply;
import java.time.Clock;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Semaphore;
import org.apache.pekko.actor.typed.ActorRef;

/**
 * What all the sessions on a node share.
 *
 * @param owner this node and this run of it, as the store records them
 * @param fetcher answers a strategy's {@code fetch}, and never fails
 * @param heavyPermits as many as there may be sessions running at once while over its share of the processor
 */
public record SessionServices(
        String owner,
        Store store,
        Programs programs,
        ActorRef<FeedHub.Command> feeds,
        Network fetcher,
        KillSwitch killSwitch,
        Monitor monitor,
        Venues venues,
        SessionSettings settings,
        Clock clock,
        Semaphore heavyPermits,
        LoadQueue loads) {
    /** Carries out strategies' fetches. It hangs up when {@code aborted} completes, and replies in any case. */
    @FunctionalInterface
    public interface Network {
        CompletionStage<Reply> send(SessionEvent.FetchRequested fetch, CompletionStage<?> aborted);
    }

    /** Heavy sessions together get half the cores. */
    public static Semaphore heavyPermitsOfThisMachine() {
        return new Semaphore(Math.max(1, Runtime.getRuntime().availableProcessors() / 2));
    }
}
