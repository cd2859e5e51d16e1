package dev.isobar.simulator.synthetic;

import dev.isobar.core.Micros;
import dev.isobar.core.Side;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.core.market.Level;
import dev.isobar.core.market.Market;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.LongStream;

/** One made-up market: a ladder that follows a fair price, with size changes and trades. It never crosses. */
final class SyntheticBook {
    private static final long FINE_TICK = Micros.CENT / 10;
    private static final int DEPTH = 5;

    private final String marketId;
    private final Random random;
    private final List<FeedEvent> out;
    private final NavigableMap<Long, Long> bids = new TreeMap<>(Comparator.reverseOrder());
    private final NavigableMap<Long, Long> asks = new TreeMap<>();
    private long tickMicros;

    SyntheticBook(Market market, Random random, List<FeedEvent> out) {
        this.marketId = market.marketId();
        this.tickMicros = market.tickMicros();
        this.random = random;
        this.out = out;
    }

    /** The venue makes the tick finer near either end of the range. */
    static long tickFor(double probability) {
        return probability < 0.04 || probability > 0.96 ? FINE_TICK : Micros.CENT;
    }

    void open(long timeMs, double fair) {
        for (Side side : Side.values()) {
            prices(side, fair).forEach(price -> ladder(side).put(price, size()));
        }
        out.add(new FeedEvent.Snapshot(timeMs, marketId, levels(bids), levels(asks)));
    }

    /** Pulls quotes before it adds any, so that the book is in order after every single change. */
    void follow(long timeMs, double fair) {
        if (tickFor(fair) < tickMicros) {
            tickMicros = tickFor(fair);
            out.add(new FeedEvent.TickSizeChanged(timeMs, marketId, tickMicros));
        }
        for (Side side : Side.values()) {
            List<Long> unwanted = new ArrayList<>(ladder(side).keySet());
            unwanted.removeAll(prices(side, fair));
            unwanted.forEach(price -> set(timeMs, side, price, 0));
        }
        for (Side side : Side.values()) {
            for (long price : prices(side, fair)) {
                if (!ladder(side).containsKey(price)) {
                    set(timeMs, side, price, size());
                }
            }
        }
    }

    /** Someone takes part of the best level, or changes an order. */
    void addActivity(long timeMs) {
        Side side = random.nextBoolean() ? Side.BUY : Side.SELL;
        List<Level> levels = levels(ladder(side));
        if (levels.isEmpty()) {
            return;
        }
        Level best = levels.getFirst();
        long taken = Micros.of(5 + random.nextInt(40));
        if (random.nextInt(3) == 0 && best.sizeMicros() >= taken + Micros.of(20)) {
            out.add(new FeedEvent.Traded(timeMs, marketId, side.opposite(), best.priceMicros(), taken));
            set(timeMs, side, best.priceMicros(), best.sizeMicros() - taken);
        } else {
            set(timeMs, side, levels.get(random.nextInt(levels.size())).priceMicros(), size());
        }
    }

    private List<Long> prices(Side side, double fair) {
        double ticks = fair * Micros.ONE / tickMicros;
        long best = (long) (side == Side.BUY ? Math.floor(ticks - 0.5) : Math.floor(ticks + 1.5));
        long direction = side == Side.BUY ? -1 : 1;
        return LongStream.range(0, DEPTH)
                .map(rank -> (best + direction * rank) * tickMicros)
                .filter(price -> price > 0 && price < Micros.ONE)
                .boxed()
                .toList();
    }

    private void set(long timeMs, Side side, long priceMicros, long sizeMicros) {
        if (sizeMicros == 0) {
            ladder(side).remove(priceMicros);
        } else {
            ladder(side).put(priceMicros, sizeMicros);
        }
        out.add(new FeedEvent.LevelChanged(timeMs, marketId, side, priceMicros, sizeMicros));
    }

    /** Small prices attract large orders. */
    private long size() {
        return Micros.of((tickMicros == FINE_TICK ? 200 : 60) + random.nextInt(400));
    }

    private NavigableMap<Long, Long> ladder(Side side) {
        return side == Side.BUY ? bids : asks;
    }

    private static List<Level> levels(Map<Long, Long> ladder) {
        return ladder.entrySet().stream()
                .map(level -> new Level(level.getKey(), level.getValue()))
                .toList();
    }
}
