package dev.isobar.simulator;

import dev.isobar.simulator.http.StandIn;
import dev.isobar.simulator.http.Wire;
import dev.isobar.simulator.polymarket.Listings;
import dev.isobar.simulator.polymarket.MarketSocketStandIn;
import dev.isobar.simulator.polymarket.PostFault;
import dev.isobar.simulator.polymarket.TradingServices;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.http.javadsl.model.HttpResponse;

/** The handle on Polymarket's trading side: one wallet of 10,000 pUSD, under any key that signs properly. Thread-safe. */
public final class ClobVenue extends TradingServices {
    ClobVenue(ActorSystem<?> system, Listings listings, MarketSocketStandIn marketSocket) {
        super(system, listings, marketSocket, postFaults(ClobFault.values()));
    }

    /** One for each of the next requests that post orders. */
    public void failNextPosts(ClobFault... faults) {
        queuePostFaults(postFaults(faults));
    }

    private static List<PostFault> postFaults(ClobFault... faults) {
        return Stream.of(faults)
                .<PostFault>map(fault -> (enterOrders, held) -> answer(fault, enterOrders, held))
                .toList();
    }

    private static HttpResponse answer(ClobFault fault, Runnable enterOrders, List<Runnable> held) {
        return switch (fault) {
            case RESTARTING -> Wire.clobError(425, "the matching engine is restarting");
            case RATE_LIMITED -> Wire.clobError(429, "Too Many Requests");
            case HOLD_REQUEST -> {
                held.add(enterOrders);
                yield Wire.clobError(504, "gateway timeout");
            }
            case LOSE_REPLY, HANG -> {
                enterOrders.run();
                yield fault == ClobFault.LOSE_REPLY ? Wire.clobError(504, "gateway timeout") : Wire.endless();
            }
        };
    }

    Map<Service, StandIn> standIns() {
        return Map.of(
                Service.CLOB_TRADING, this::answerTrading,
                Service.USER_SOCKET, userSocket,
                Service.POLYGON, polygon,
                Service.RELAYER, relayer,
                Service.GEOBLOCK, (_, _) -> answerGeoblock());
    }

    void close() {
        stop();
    }
}
