package dev.isobar.core.fx;

import dev.isobar.core.market.Candle;
import java.util.Arrays;

/** The newest candles of one series, oldest first. They lie in one array, so that keeping them costs the collector nothing. */
final class CandleRing {
    private static final int START = 0;
    private static final int END = 1;
    private static final int OPEN = 2;
    private static final int HIGH = 3;
    private static final int LOW = 4;
    private static final int CLOSE = 5;
    private static final int VOLUME = 6;
    private static final int WIDTH = 7;

    private final int capacity;
    private long[] cells = {};
    private int size;
    private int newestAt = -WIDTH;

    CandleRing(int capacity) {
        this.capacity = capacity;
    }

    int size() {
        return size;
    }

    boolean isFull() {
        return size == capacity;
    }

    Candle get(int index) {
        int at = newestAt - (size - 1 - index) * WIDTH;
        at += at < 0 ? cells.length : 0;
        return new Candle(
                cells[at + START],
                cells[at + END],
                cells[at + OPEN],
                cells[at + HIGH],
                cells[at + LOW],
                cells[at + CLOSE],
                Double.longBitsToDouble(cells[at + VOLUME]));
    }

    /** Whether the newest candle ends after the time. */
    boolean reachesPast(long timeMs) {
        return size > 0 && timeMs < cells[newestAt + END];
    }

    /** Adds a candle for the period, with the prices of {@code part}. If the ring is full, the oldest goes. */
    void add(long startMs, long endMs, Candle part) {
        if (!isFull() && size++ * WIDTH == cells.length) {
            cells = Arrays.copyOf(cells, Math.min(2 * size, capacity) * WIDTH);
        }
        newestAt = newestAt + WIDTH == cells.length ? 0 : newestAt + WIDTH;
        cells[newestAt + START] = startMs;
        cells[newestAt + END] = endMs;
        cells[newestAt + OPEN] = part.openNanos();
        cells[newestAt + HIGH] = part.highNanos();
        cells[newestAt + LOW] = part.lowNanos();
        cells[newestAt + CLOSE] = part.closeNanos();
        cells[newestAt + VOLUME] = Double.doubleToRawLongBits(part.volume());
    }

    /** Continues the newest candle with a later stretch of its period. */
    void extend(Candle part) {
        cells[newestAt + HIGH] = Math.max(cells[newestAt + HIGH], part.highNanos());
        cells[newestAt + LOW] = Math.min(cells[newestAt + LOW], part.lowNanos());
        cells[newestAt + CLOSE] = part.closeNanos();
        cells[newestAt + VOLUME] =
                Double.doubleToRawLongBits(Double.longBitsToDouble(cells[newestAt + VOLUME]) + part.volume());
    }
}
