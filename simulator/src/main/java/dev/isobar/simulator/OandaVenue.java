package dev.isobar.simulator;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.core.market.Granularity;
import dev.isobar.simulator.oanda.OandaStandIn;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.pekko.actor.Cancellable;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpEntities;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.stream.javadsl.Source;
import org.jspecify.annotations.Nullable;

/** A stand-in for OANDA v20: one account of 100,000 dollars under any id, with prices set by hand or played. Thread-safe. */
public final class OandaVenue extends OandaStandIn {
    /** What happens to the next order. */
    public enum Fault {
        /** It is executed, and its reply never comes. */
        LOSE_REPLY,
        /** It is held on its way until {@link #deliverHeldOrders}, and its reply never comes. */
        HOLD_REQUEST,
        /** It is taken with a 201, and cancelled for want of liquidity. */
        NO_LIQUIDITY,
        /** It is executed, and answered with a 503. */
        FAIL_AFTERWARDS
    }

    private final ActorSystem<?> system;
    private final Deque<Fault> faults = new ArrayDeque<>();
    private final List<JsonNode> heldOrders = new ArrayList<>();
    private @Nullable Cancellable playing;

    OandaVenue(ActorSystem<?> system) {
        super(system);
        this.system = system;
    }

    /** Plays a minute of synthetic prices in each interval, with times that run ahead accordingly. */
    public synchronized void play(SyntheticPrices source, Duration interval) {
        AtomicLong timeMs = new AtomicLong(Granularity.M1.startOf(System.currentTimeMillis()));
        Runnable step =
                () -> source.next(timeMs.getAndAdd(Granularity.M1.lengthMs())).forEach(this::quote);
        step.run();
        playing = system.scheduler().scheduleWithFixedDelay(interval, interval, step, system.executionContext());
    }

    public synchronized void failNextOrder(Fault fault) {
        faults.add(fault);
    }

    public synchronized int heldOrders() {
        return heldOrders.size();
    }

    public synchronized void deliverHeldOrders() {
        heldOrders.forEach(order -> submit(order, null));
        heldOrders.clear();
    }

    @Override
    protected synchronized HttpResponse answerOrder(JsonNode order) {
        Fault fault = faults.pollFirst();
        if (fault == Fault.HOLD_REQUEST) {
            heldOrders.add(order);
            return endlessReply();
        }
        HttpResponse reply = submit(order, fault == Fault.NO_LIQUIDITY ? "INSUFFICIENT_LIQUIDITY" : null);
        return fault == Fault.LOSE_REPLY
                ? endlessReply()
                : fault == Fault.FAIL_AFTERWARDS ? error(503, "Service unavailable") : reply;
    }

    private static HttpResponse endlessReply() {
        return HttpResponse.create()
                .withStatus(201)
                .withEntity(HttpEntities.createChunked(ContentTypes.APPLICATION_JSON, Source.never()));
    }

    synchronized void close() {
        if (playing != null) {
            playing.cancel();
        }
        dropStreams();
    }
}
