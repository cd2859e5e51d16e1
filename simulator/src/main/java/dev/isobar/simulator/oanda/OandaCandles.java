package dev.isobar.simulator.oanda;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.core.market.Granularity;
import dev.isobar.core.market.Nanos;
import dev.isobar.core.market.Quote;
import dev.isobar.simulator.http.Wire;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The stand-in's mid candles, made on request from its recent prices. Not thread-safe. */
final class OandaCandles {
    private static final int MAX_PRICES = 20_000;
    private static final int MAX_COUNT = 5_000;

    private final Map<String, Deque<Quote>> history = new HashMap<>();

    void add(Quote quote) {
        Deque<Quote> prices = history.computeIfAbsent(quote.instrument(), _ -> new ArrayDeque<>());
        if (prices.add(quote) && prices.size() > MAX_PRICES) {
            prices.removeFirst();
        }
    }

    /** The candle of the newest price is not complete. Without {@code from}, the last {@code count} before {@code to} are given. */
    ObjectNode reply(
            String instrument, Granularity granularity, int count, @Nullable Instant from, @Nullable Instant to) {
        NavigableMap<Long, List<Quote>> periods = history.getOrDefault(instrument, new ArrayDeque<>()).stream()
                .collect(Collectors.groupingBy(
                        quote -> granularity.startOf(quote.timeMs()), TreeMap::new, Collectors.toList()));
        if (count > MAX_COUNT) {
            throw new IllegalArgumentException("Maximum value for 'count' exceeded");
        } else if (to != null && from != null) {
            throw new IllegalArgumentException("The stand-in takes 'count' with one of 'from' and 'to'");
        } else if (to != null && to.isAfter(Instant.now()) && periods.ceilingKey(to.toEpochMilli()) == null) {
            throw new IllegalArgumentException("Invalid value specified for 'to'. Time is in the future");
        }
        NavigableMap<Long, List<Quote>> earlier = to == null ? periods : periods.headMap(to.toEpochMilli(), false);
        ObjectNode reply = Wire.object().put("instrument", instrument).put("granularity", granularity.name());
        ArrayNode candles = reply.putArray("candles");
        Stream<Map.Entry<Long, List<Quote>>> chosen = from == null
                ? earlier.entrySet().stream().skip(Math.max(0, earlier.size() - count))
                : periods.tailMap(granularity.startOf(from.toEpochMilli()), true).entrySet().stream()
                        .limit(count);
        chosen.forEach(period -> {
            List<BigDecimal> mids = period.getValue().stream()
                    .map(quote -> Nanos.toDecimal(quote.midNanos()))
                    .toList();
            candles.addObject()
                    .put("complete", !period.getKey().equals(periods.lastKey()))
                    .put("volume", mids.size())
                    .put("time", Instant.ofEpochMilli(period.getKey()).toString())
                    .putObject("mid")
                    .put("o", mids.getFirst().toPlainString())
                    .put("h", Collections.max(mids).toPlainString())
                    .put("l", Collections.min(mids).toPlainString())
                    .put("c", mids.getLast().toPlainString());
        });
        return reply;
    }
}
