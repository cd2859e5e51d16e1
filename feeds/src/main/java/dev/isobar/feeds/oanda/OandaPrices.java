package dev.isobar.feeds.oanda;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.core.market.Candle;
import dev.isobar.core.market.Granularity;
import dev.isobar.core.market.Quote;
import dev.isobar.feeds.FeedJson;
import dev.isobar.feeds.MalformedException;
import dev.isobar.feeds.Values;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads OANDA's prices and candles. Each method throws {@link MalformedException}. */
public final class OandaPrices {
    private OandaPrices() {}

    /** Empty for a heartbeat, and for a price without a bid or an ask. */
    public static Optional<Quote> quote(JsonNode price) {
        JsonNode bid = price.path("bids").path(0);
        JsonNode ask = price.path("asks").path(0);
        if (bid.isMissingNode() || ask.isMissingNode()) {
            return Optional.empty();
        }
        long bidNanos = nanos(bid, "price");
        long askNanos = nanos(ask, "price");
        boolean tradeable = price.path("tradeable")
                .asBoolean(price.path("status").asText("tradeable").equals("tradeable"));
        return Optional.of(new Quote(
                FeedJson.text(price, "instrument"),
                timeMs(price),
                bidNanos,
                askNanos,
                tradeable && bidNanos <= askNanos));
    }

    /** The complete candles of a reply. */
    public static List<SidedCandle> candles(JsonNode reply, Granularity granularity) {
        return FeedJson.list(reply, "candles")
                .flatMap(candle -> completeCandle(candle, granularity).stream())
                .toList();
    }

    public static Optional<SidedCandle> completeCandle(JsonNode candle, Granularity granularity) {
        if (!candle.path("complete").asBoolean(true)) {
            return Optional.empty();
        }
        long startMs = timeMs(candle);
        long endMs = granularity.endOf(startMs);
        return Optional.of(SidedCandle.of(
                side(candle, "mid", startMs, endMs),
                side(candle, "bid", startMs, endMs),
                side(candle, "ask", startMs, endMs)));
    }

    private static @Nullable Candle side(JsonNode candle, String side, long startMs, long endMs) {
        JsonNode prices = candle.path(side);
        return prices.isObject()
                ? new Candle(
                        startMs,
                        endMs,
                        nanos(prices, "o"),
                        nanos(prices, "h"),
                        nanos(prices, "l"),
                        nanos(prices, "c"),
                        candle.path("volume").asInt())
                : null;
    }

    static long nanos(JsonNode object, String field) {
        return Values.priceNanos(field, FeedJson.decimal(object, field));
    }

    /** RFC 3339, or seconds since the epoch. */
    private static long timeMs(JsonNode object) {
        String time = FeedJson.text(object, "time").replace(' ', 'T');
        try {
            return Values.timeMs(
                    "time",
                    time.contains("T")
                            ? BigDecimal.valueOf(Instant.parse(time).toEpochMilli())
                            : Values.decimal("time", time).scaleByPowerOfTen(3));
        } catch (DateTimeException | ArithmeticException _) {
            throw new MalformedException(
                    "time must be like 2024-01-31T14:30:00Z, not \"" + Values.excerpt(time) + "\"");
        }
    }
}
