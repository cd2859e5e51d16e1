package dev.isobar.core.fx;

import static java.util.Objects.requireNonNull;

import dev.isobar.core.market.Candle;
import dev.isobar.core.market.CandleQuery;
import dev.isobar.core.market.Granularity;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** One instrument's recent candles in every granularity, built from a backtest's data as it plays. */
final class CandleHistory {
    /** How many of the data's own candles are kept for ranges. Ticks count as candles of five seconds. */
    static final int MAX_PARTS = 100_000;

    private static final long FINEST_MS = Granularity.S5.lengthMs();
    private static final long HOUR_MS = Granularity.H1.lengthMs();
    private static final long DAY_MS = Granularity.D.lengthMs();
    private static final Granularity[] ALL = Granularity.values();

    private final Map<Granularity, CandleRing> series = new EnumMap<>(Granularity.class);
    private final CandleRing parts = new CandleRing(MAX_PARTS);
    private long forgottenUntilMs = Long.MIN_VALUE;
    private long coveredUntilMs = Long.MIN_VALUE;

    // The granularities that parts of this length make up.
    private long partMs;
    private Granularity[] multiples = {};

    // Ticks gather here, so that a tick costs no allocation.
    private long startMs;
    private long openNanos;
    private long highNanos;
    private long lowNanos;
    private long closeNanos;
    private int ticks;

    CandleHistory() {
        for (Granularity granularity : ALL) {
            // One more than a query can ask for, since the newest may be incomplete.
            series.put(granularity, new CandleRing(CandleQuery.MAX_COUNT + 1));
        }
    }

    void add(long timeMs, long midNanos) {
        if (ticks > 0 && timeMs - startMs >= FINEST_MS) {
            foldTicks();
        }
        if (ticks++ == 0) {
            startMs = Granularity.S5.startOf(timeMs);
            openNanos = midNanos;
            highNanos = midNanos;
            lowNanos = midNanos;
        }
        highNanos = Math.max(highNanos, midNanos);
        lowNanos = Math.min(lowNanos, midNanos);
        closeNanos = midNanos;
    }

    void add(Candle candle) {
        if (ticks > 0) {
            foldTicks();
        }
        // Of two files that cover one time, only the first counts. Around a clock change, long candles overlap a
        // little.
        if (candle.startMs() + (candle.endMs() - candle.startMs()) / 2 >= coveredUntilMs) {
            fold(candle);
        }
    }

    /** Whether the data is fine enough for a granularity, as far as it has shown so far. */
    boolean canBuild(Granularity granularity) {
        return ticks > 0
                || seriesOf(granularity).size() > 0
                || series.values().stream().allMatch(ring -> ring.size() == 0);
    }

    List<Candle> complete(CandleQuery query, long nowMs) {
        if (ticks > 0 && nowMs - startMs >= FINEST_MS) {
            foldTicks();
        }
        List<Candle> recent = newest(query, nowMs);
        if (recent.size() == query.count() || !startsBeforeSeries(query)) {
            return recent;
        }
        List<Candle> rebuilt = rebuild(query).newest(query, nowMs);
        return rebuilt.size() > recent.size() ? rebuilt : recent;
    }

    /** Whether a range that got too few candles begins before all that is kept. */
    boolean hasForgotten(CandleQuery query, int found) {
        return found < query.count() && startsBeforeSeries(query) && query.fromMs() < forgottenUntilMs;
    }

    private boolean startsBeforeSeries(CandleQuery query) {
        CandleRing candles = seriesOf(query.granularity());
        return query.isRange()
                && candles.isFull()
                && query.fromMs() < candles.get(0).startMs();
    }

    private CandleRing seriesOf(Granularity granularity) {
        return requireNonNull(series.get(granularity));
    }

    /** The one granularity, as it stood at the range's end. A period of which a part is forgotten is left out. */
    private CandleHistory rebuild(CandleQuery query) {
        Granularity granularity = query.granularity();
        CandleHistory earlier = new CandleHistory();
        for (int index = 0; index < parts.size(); index++) {
            Candle part = parts.get(index);
            if (part.startMs() >= query.fromMs()) {
                long periodMs = isOnePeriod(granularity, part) ? part.startMs() : granularity.startOf(part.startMs());
                if (periodMs >= query.toMs()) {
                    break;
                } else if (periodMs >= forgottenUntilMs && granularity.lengthMs() % nominalMs(part) == 0) {
                    earlier.fold(granularity, part, nominalMs(part));
                }
            }
        }
        return earlier;
    }

    private List<Candle> newest(CandleQuery query, long nowMs) {
        List<Candle> newestFirst = new ArrayList<>();
        CandleRing candles = seriesOf(query.granularity());
        for (int index = candles.size() - 1; index >= 0; index--) {
            Candle candle = candles.get(index);
            if (newestFirst.size() == query.count() || candle.startMs() < query.fromMs()) {
                break;
            } else if (candle.endMs() <= nowMs && query.covers(candle)) {
                newestFirst.add(candle);
            }
        }
        return newestFirst.reversed();
    }

    private void foldTicks() {
        fold(new Candle(startMs, startMs + FINEST_MS, openNanos, highNanos, lowNanos, closeNanos, ticks));
        ticks = 0;
    }

    private void fold(Candle part) {
        coveredUntilMs = part.endMs();
        if (parts.isFull()) {
            forgottenUntilMs = parts.get(0).endMs();
        }
        parts.add(part.startMs(), part.endMs(), part);
        if (nominalMs(part) != partMs) {
            partMs = nominalMs(part);
            multiples = Stream.of(ALL)
                    .filter(granularity -> granularity.lengthMs() % partMs == 0)
                    .toArray(Granularity[]::new);
        }
        for (Granularity granularity : multiples) {
            fold(granularity, part, partMs);
        }
    }

    /** The granularity is a multiple of {@code nominalMs}, the length of the part. */
    private void fold(Granularity granularity, Candle part, long nominalMs) {
        CandleRing candles = seriesOf(granularity);
        if (nominalMs == granularity.lengthMs()) {
            candles.add(part.startMs(), part.endMs(), part);
        } else if (candles.reachesPast(part.startMs())) {
            candles.extend(part);
        } else {
            long periodMs = granularity.startOf(part.startMs());
            candles.add(periodMs, granularity.endOf(periodMs), part);
        }
    }

    private static boolean isOnePeriod(Granularity granularity, Candle part) {
        return nominalMs(part) == granularity.lengthMs();
    }

    /** A change of the clocks adds or takes an hour, and months differ by days. */
    private static long nominalMs(Candle part) {
        long lengthMs = part.endMs() - part.startMs();
        if (lengthMs < DAY_MS - HOUR_MS) {
            return lengthMs;
        } else if (Math.abs(lengthMs - Granularity.M.lengthMs()) <= 5 * DAY_MS) {
            return Granularity.M.lengthMs();
        }
        long wholeDaysMs = (lengthMs + HOUR_MS) / DAY_MS * DAY_MS;
        return Math.abs(lengthMs - wholeDaysMs) == HOUR_MS ? wholeDaysMs : lengthMs;
    }
}
