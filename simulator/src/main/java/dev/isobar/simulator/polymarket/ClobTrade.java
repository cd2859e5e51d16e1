package dev.isobar.simulator.polymarket;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.core.Micros;
import dev.isobar.core.Side;
import dev.isobar.simulator.http.Wire;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A match, from the moment it is made until the chain has settled it. An order that is null is another trader's. */
final class ClobTrade {
    /** One maker's part, at the price of the maker's own token. */
    record Leg(@Nullable PostedOrder maker, ListedMarket.Token token, long priceMicros, long sizeMicros) {
        long priceFor(ListedMarket.Token other) {
            return other.equals(token) ? priceMicros : Micros.ONE - priceMicros;
        }
    }

    /** What the trade does to the wallet once it is confirmed. */
    record Movement(String tokenId, long sharesMicros, long cashMicros) {}

    private static final String OTHER_TRADER = "0x" + "5".repeat(64);

    final String id = UUID.randomUUID().toString();
    long matchedAtMs = System.currentTimeMillis();
    final boolean fails;
    String status = "MATCHED";
    private final @Nullable PostedOrder taker;
    private final ListedMarket.Token token;
    private final Side side;
    private final List<Leg> legs;

    ClobTrade(@Nullable PostedOrder taker, ListedMarket.Token token, Side side, List<Leg> legs, boolean fails) {
        this.taker = taker;
        this.token = token;
        this.side = side;
        this.legs = legs;
        this.fails = fails;
    }

    boolean isFinal() {
        return status.equals("CONFIRMED") || status.equals("FAILED");
    }

    List<Movement> movements() {
        List<Movement> movements = new ArrayList<>();
        for (Leg leg : legs) {
            if (taker != null) {
                long price = leg.priceFor(token);
                movements.add(movement(
                        taker,
                        leg.sizeMicros(),
                        price,
                        token.market().terms.fees().takerFeeMicros(leg.sizeMicros(), price)));
            }
            if (leg.maker() != null) {
                movements.add(movement(leg.maker(), leg.sizeMicros(), leg.priceMicros(), 0));
            }
        }
        return movements;
    }

    private static Movement movement(PostedOrder order, long sizeMicros, long priceMicros, long feeMicros) {
        int sign = order.side == Side.BUY ? 1 : -1;
        return new Movement(
                order.token.id(), sign * sizeMicros, -sign * Micros.notional(sizeMicros, priceMicros) - feeMicros);
    }

    ObjectNode json() {
        ObjectNode json = Wire.object()
                .put("id", id)
                .put("status", status)
                .put("taker_order_id", taker == null ? OTHER_TRADER : taker.hash)
                .put("trader_side", taker == null ? "MAKER" : "TAKER")
                .put("maker_address", taker == null ? OTHER_TRADER.substring(0, 42) : taker.maker)
                .put("market", token.market().conditionId)
                .put("asset_id", token.id())
                .put("side", side.name())
                .put("match_time", Long.toString(matchedAtMs / 1000))
                .put("price", Wire.decimal(legs.getLast().priceFor(token)))
                .put(
                        "size",
                        Wire.decimal(legs.stream().mapToLong(Leg::sizeMicros).sum()));
        ArrayNode makers = json.putArray("maker_orders");
        for (Leg leg : legs) {
            makers.addObject()
                    .put("order_id", leg.maker() == null ? OTHER_TRADER : leg.maker().hash)
                    .put("maker_address", leg.maker() == null ? OTHER_TRADER.substring(0, 42) : leg.maker().maker)
                    .put("asset_id", leg.token().id())
                    .put("side", (leg.token().equals(token) ? side.opposite() : side).name())
                    .put("price", Wire.decimal(leg.priceMicros()))
                    .put("matched_amount", Wire.decimal(leg.sizeMicros()));
        }
        return json;
    }
}
