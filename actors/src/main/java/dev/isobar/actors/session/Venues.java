package dev.isobar.actors.session;

import dev.isobar.core.gateway.VenueLink;
import dev.isobar.core.market.Candle;
import dev.isobar.core.market.CandleQuery;
import dev.isobar.feeds.gateway.Gateway;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;

/**
 * The venues, as sessions reach them besides their feeds.
 *
 * @param gateways by the name in a {@link VenueLink}; empty unless live trading is on
 */
public record Venues(Map<String, Gateway> gateways, Function<CandleQuery, CompletionStage<List<Candle>>> candleSource) {
    public static final Venues NONE = new Venues(Map.of(), _ -> CompletableFuture.completedFuture(List.of()));

    Gateway gateway(String venue) {
        return gateways.getOrDefault(
                venue, Gateway.closed("live trading is off on this node. Its operator can set ISOBAR_LIVE=true"));
    }
}
