package dev.isobar.actors.session;

import dev.isobar.actors.Failures;
import dev.isobar.actors.feed.Inbox;
import dev.isobar.actors.session.SessionProtocol.Command;
import dev.isobar.core.session.Input;
import dev.isobar.core.session.SessionEvent;
import dev.isobar.core.strategy.Reply;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.pekko.actor.typed.javadsl.ActorContext;

/** Gets what a session has asked for from outside, off its thread. Each answer comes back as an input of a later step. */
final class AsyncRequests {
    private final ActorContext<Command> context;
    private final SessionServices services;
    private final HostedSession session;
    private final Inbox inbox;
    private final List<SessionEvent.FetchRequested> heldFetches = new ArrayList<>(0);
    /** Completing one aborts the fetch of that id. A fetch's own thread removes it. */
    private final Map<Long, CompletableFuture<Boolean>> aborts = new ConcurrentHashMap<>(0);

    AsyncRequests(ActorContext<Command> context, SessionServices services, HostedSession session, Inbox inbox) {
        this.context = context;
        this.services = services;
        this.session = session;
        this.inbox = inbox;
    }

    /** A fetch can change the world, so like an order it waits until its step is durable. The others only read. */
    void holdFetch(SessionEvent.FetchRequested fetch) {
        heldFetches.add(fetch);
    }

    void sendFetches() {
        for (SessionEvent.FetchRequested fetch : heldFetches) {
            long requestId = fetch.requestId();
            CompletableFuture<Boolean> aborted = new CompletableFuture<>();
            aborts.put(requestId, aborted);
            answer(
                    services.fetcher().send(fetch, aborted).whenComplete((_, _) -> aborts.remove(requestId)),
                    _ -> new Reply.Refused(requestId, "fetch failed"));
        }
        heldFetches.clear();
    }

    /** One that is still held never leaves. Either way it is answered, which tells the session that it has ended. */
    void abortFetch(long requestId) {
        CompletableFuture<Boolean> aborted = aborts.get(requestId);
        if (aborted != null) {
            aborted.complete(true);
        } else if (heldFetches.removeIf(fetch -> fetch.requestId() == requestId)) {
            context.getSelf()
                    .tell(new SessionProtocol.Fetched(session.epoch(), new Reply.Refused(requestId, "aborted")));
        }
    }

    void readCandles(SessionEvent.CandlesRequested request) {
        answer(
                services.venues()
                        .candleSource()
                        .apply(request.query())
                        .thenApply(candles -> new Reply.Candles(request.requestId(), candles)),
                failure -> new Reply.Declined(
                        request.requestId(), "The candles could not be fetched: " + Failures.message(failure), true));
    }

    void readPast(SessionEvent.PastRequested request, long beforeStep) {
        String id = session.spec().id();
        answer(
                fromStore(() -> services.store().inputs().past(id, request.requestId(), request.fromMs(), beforeStep)),
                failure -> new Reply.Refused(request.requestId(), Failures.message(failure)));
    }

    /** Without the station's record, the forecast is merely uncorrected. */
    void readPastErrors(SessionEvent.PastErrorsRequested request) {
        inbox.expect(fromStore(() -> services.store().history().forecastErrors(request.station()))
                .exceptionally(outage -> List.of())
                .thenApply(errors -> new Input.OfEvent(request.event(), new Input.PastErrors(errors))));
    }

    /** A failure is reported only after a while, since the question is then asked again. */
    void findEvents(List<String> slugs) {
        String id = session.spec().id();
        long epoch = session.epoch();
        Executor later = CompletableFuture.delayedExecutor(
                services.settings().storeRetry().toMillis(), TimeUnit.MILLISECONDS);
        context.pipeToSelf(
                fromStore(() -> services.store().events().joined(id, slugs))
                        .exceptionallyComposeAsync(CompletableFuture::failedStage, later),
                (found, _) -> new SessionProtocol.EventsFound(epoch, found));
    }

    void findSignalIds(List<String> signalIds) {
        String id = session.spec().id();
        long epoch = session.epoch();
        context.pipeToSelf(
                fromStore(() -> services.store().signalIds().taken(id, signalIds)),
                (found, _) -> new SessionProtocol.SignalIdsFound(epoch, found));
    }

    private <T> CompletionStage<T> fromStore(Supplier<T> read) {
        return CompletableFuture.supplyAsync(read, services.store().blocking());
    }

    private void answer(CompletionStage<? extends Reply> request, Function<Throwable, Reply> otherwise) {
        long epoch = session.epoch();
        context.pipeToSelf(
                request,
                (reply, failure) ->
                        new SessionProtocol.Fetched(epoch, reply != null ? reply : otherwise.apply(failure)));
    }
}
