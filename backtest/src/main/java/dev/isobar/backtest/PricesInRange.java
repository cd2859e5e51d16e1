package dev.isobar.backtest;

import dev.isobar.core.BadInputException;
import dev.isobar.core.session.Batch;
import dev.isobar.core.session.Input;
import dev.isobar.feeds.prices.PriceData;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** Cuts prices into those before a range of days and those in it. A candle is in the day of its tick, which is at its end. */
final class PricesInRange {
    private static final int BATCHES_BETWEEN_REPORTS = 4_096;

    private final PriceData prices;
    private final DateRange range;
    private final DoubleConsumer progress;
    private final long rangeStartMs;
    private final long rangeEndMs;
    private final long firstMs;
    private long lastMs;
    private long batches;

    /** {@code progress} is told the share of the data that has been read. */
    PricesInRange(PriceData prices, DateRange range, DoubleConsumer progress) {
        this.prices = prices;
        this.range = range;
        this.progress = progress;
        this.rangeStartMs = range.startMs();
        this.rangeEndMs = range.endMs();
        this.firstMs = prices.nextTimeMs();
    }

    /** As prices of a shut market, which make candles and exchange rates, but neither ticks nor fills. */
    @Nullable
    Batch nextEarlier() {
        Batch batch = nextBefore(rangeStartMs);
        if (batch == null) {
            return null;
        }
        List<Input.News> shut = new ArrayList<>(batch.news().size());
        for (Input.News news : batch.news()) {
            Input.Quoted price = (Input.Quoted) news;
            shut.add(new Input.Quoted(price.quote().untradeable(), price.candle(), price.sides()));
        }
        return new Batch(batch.timeMs(), shut);
    }

    /** Of the first price in the range. Ask once the earlier ones are taken. Throws {@link BadInputException} if there is none. */
    long startMs() {
        if (prices.hasNext() && prices.nextTimeMs() < rangeEndMs) {
            return prices.nextTimeMs();
        }
        while (nextBefore(Long.MAX_VALUE) != null) {
            // Only the last price shows what the data covers.
        }
        throw range.nothingIn("price", Instant.ofEpochMilli(firstMs), Instant.ofEpochMilli(lastMs));
    }

    @Nullable
    Batch next() {
        Batch batch = nextBefore(rangeEndMs);
        if (batch == null) {
            prices.finish();
        }
        return batch;
    }

    private @Nullable Batch nextBefore(long endMs) {
        if (!prices.hasNext() || prices.nextTimeMs() >= endMs) {
            return null;
        }
        if (batches++ % BATCHES_BETWEEN_REPORTS == 0) {
            progress.accept(prices.progress());
        }
        lastMs = prices.nextTimeMs();
        return prices.next();
    }
}
