package dev.isobar.simulator.polymarket;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.core.Side;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.core.market.Ladder;
import dev.isobar.core.market.Level;
import dev.isobar.simulator.http.Wire;
import dev.isobar.simulator.polymarket.ListedMarket.Token;

/** The market socket's messages. They carry the wall clock's time, as the venue's do. */
final class MarketFrames {
    private MarketFrames() {}

    /** The best level of each side comes last. */
    static ObjectNode restBook(Token token) {
        ObjectNode json =
                about(token).put("tick_size", Wire.decimal(token.market().terms.tickMicros()));
        for (Side side : Side.values()) {
            ArrayNode levels = json.putArray(side == Side.BUY ? "bids" : "asks");
            for (Level level : token.levels(side).reversed()) {
                levels.addObject()
                        .put("price", Wire.decimal(level.priceMicros()))
                        .put("size", Wire.decimal(level.sizeMicros()));
            }
        }
        return json;
    }

    static ObjectNode book(Token token) {
        return restBook(token).put("event_type", "book");
    }

    /** One entry for each token, with the best prices once the change has been made. */
    static ObjectNode priceChange(ListedMarket market, FeedEvent.LevelChanged change) {
        ObjectNode json = about(market).put("event_type", "price_change");
        ArrayNode entries = json.putArray("price_changes");
        for (Token token : market.tokens) {
            quantity(
                            entries.addObject().put("asset_id", token.id()),
                            token,
                            change.side(),
                            change.priceMicros(),
                            change.sizeMicros())
                    .put("best_bid", best(token, Side.BUY, "0"))
                    .put("best_ask", best(token, Side.SELL, "1"));
        }
        return json;
    }

    static ObjectNode trade(ListedMarket market, FeedEvent.Traded trade) {
        Token yes = market.tokens.getFirst();
        return quantity(about(yes), yes, trade.takerSide(), trade.priceMicros(), trade.sizeMicros())
                .put("event_type", "last_trade_price");
    }

    static ObjectNode tickSizeChange(Token token, long oldTickMicros) {
        return about(token)
                .put("event_type", "tick_size_change")
                .put("old_tick_size", Wire.decimal(oldTickMicros))
                .put("new_tick_size", Wire.decimal(token.market().terms.tickMicros()));
    }

    private static ObjectNode quantity(ObjectNode json, Token token, Side side, long priceMicros, long sizeMicros) {
        return json.put("side", token.side(side).name())
                .put("price", Wire.decimal(token.priceMicros(priceMicros)))
                .put("size", Wire.decimal(sizeMicros));
    }

    private static String best(Token token, Side side, String whenEmpty) {
        Ladder ladder = token.market().book.ladder(token.side(side));
        return ladder.isEmpty() ? whenEmpty : Wire.decimal(token.priceMicros(ladder.priceMicros(0)));
    }

    private static ObjectNode about(Token token) {
        return about(token.market()).put("asset_id", token.id());
    }

    private static ObjectNode about(ListedMarket market) {
        return Wire.object()
                .put("market", market.conditionId)
                .put("timestamp", Long.toString(System.currentTimeMillis()));
    }
}
