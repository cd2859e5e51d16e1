package dev.isobar.simulator.polymarket;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.core.Micros;
import dev.isobar.simulator.http.StandIn;
import dev.isobar.simulator.http.Wire;
import java.util.List;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.HttpResponse;

/** Polymarket's books over REST. They stay current while the socket is frozen. */
public record ClobStandIn(Listings listings) implements StandIn {
    @Override
    public HttpResponse answer(HttpRequest request, String body) {
        if (request.getUri().path().equals("/prices-history")) {
            ObjectNode reply = Wire.object();
            ArrayNode history = reply.putArray("history");
            long fromMs = 1000 * Long.parseLong(Wire.required(request, "startTs"));
            long toMs = 1000 * Long.parseLong(Wire.required(request, "endTs"));
            listings.marketOf(Wire.required(request, "market"))
                    .ifPresent(market -> market.pastPrices
                            .subMap(fromMs, toMs)
                            .forEach((timeMs, price) ->
                                    history.addObject().put("t", timeMs / 1000).put("p", Micros.toDecimal(price))));
            return Wire.reply(200, reply);
        }
        if (request.getUri().path().equals("/books")) {
            ArrayNode books = Wire.array();
            listings.withBooks(Wire.parse(body).findValuesAsText("token_id"))
                    .forEach(token -> books.add(MarketFrames.restBook(token)));
            return Wire.reply(200, books);
        }
        List<ListedMarket.Token> found = listings.withBooks(List.of(Wire.required(request, "token_id")));
        return found.isEmpty()
                ? Wire.reply(404, Wire.error("no book for this token"))
                : Wire.reply(200, MarketFrames.restBook(found.getFirst()));
    }
}
