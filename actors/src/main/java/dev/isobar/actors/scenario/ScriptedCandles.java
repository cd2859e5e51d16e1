package dev.isobar.actors.scenario;

import dev.isobar.core.market.Candle;
import dev.isobar.core.market.CandleQuery;
import dev.isobar.core.market.Granularity;
import dev.isobar.core.market.Quote;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Stands where the venue's history would, for {@code getCandles} and backfill. Thread-safe. */
final class ScriptedCandles {
    private static final int MAX_PARTS = 100_000;

    /** By instrument, oldest first. A single price is a candle of no length. */
    private final Map<String, Deque<Candle>> parts = new HashMap<>();

    void add(Quote quote) {
        long mid = quote.midNanos();
        add(quote.instrument(), new Candle(quote.timeMs(), quote.timeMs(), mid, mid, mid, mid, 1));
    }

    synchronized void add(String instrument, Candle part) {
        Deque<Candle> known = parts.computeIfAbsent(instrument, _ -> new ArrayDeque<>());
        if (known.size() == MAX_PARTS) {
            known.removeFirst();
        }
        known.addLast(part);
    }

    /** A part counts towards the period that holds all of it, so long candles make no short ones. */
    synchronized List<Candle> complete(CandleQuery query, long nowMs) {
        Granularity granularity = query.granularity();
        Map<Long, Candle> byStart = new TreeMap<>();
        for (Candle part : parts.getOrDefault(query.instrument(), new ArrayDeque<>(0))) {
            long startMs = granularity.startOf(part.startMs());
            Candle period = part.over(startMs, granularity.endOf(startMs));
            if (part.endMs() <= period.endMs() && period.endMs() <= nowMs && query.covers(period)) {
                byStart.merge(startMs, period, Candle::followedBy);
            }
        }
        return byStart.values().stream()
                .skip(Math.max(0, byStart.size() - query.count()))
                .toList();
    }
}
