package dev.isobar.core.market;

import dev.isobar.core.Micros;
import dev.isobar.core.Side;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One side of a book, best price first. Immutable, so that one copy serves every session on a node.
 *
 * <p>Each level carries the stamp of the feed update that last set it. That tells a simulated broker whether liquidity
 * it took has been offered again, even when it missed the updates in between.
 */
public final class Ladder {
    /** More than any tick size has prices. */
    public static final int MAX_LEVELS = 10_000;

    private static final int PRICE = 0;
    private static final int SIZE = 1;
    private static final int STAMP = 2;
    private static final int STRIDE = 3;
    private static final Comparator<Level> CHEAPEST_FIRST = Comparator.comparingLong(Level::priceMicros);

    private final Side side;
    private final long[] cells;
    private final long depthMicros;

    private Ladder(Side side, long[] cells) {
        this.side = side;
        this.cells = cells;
        long depth = 0;
        for (int at = 0; at < cells.length; at += STRIDE) {
            depth += Micros.notional(cells[at + SIZE], cells[at + PRICE]);
        }
        this.depthMicros = depth;
    }

    public static Ladder empty(Side side) {
        return new Ladder(side, new long[0]);
    }

    /** Sorts the levels and drops those with no size or an untradable price. Of two at one price, the later counts. */
    public static Ladder of(Side side, List<Level> levels, long stamp) {
        Level[] bestFirst = levels.toArray(new Level[0]);
        // The sort is stable, so the last of one price is the later.
        Arrays.sort(bestFirst, side == Side.BUY ? CHEAPEST_FIRST.reversed() : CHEAPEST_FIRST);
        long[] cells = new long[Math.min(bestFirst.length, MAX_LEVELS) * STRIDE];
        int at = 0;
        for (int i = 0; i < bestFirst.length && at < cells.length; i++) {
            Level level = bestFirst[i];
            boolean replaced = i + 1 < bestFirst.length && bestFirst[i + 1].priceMicros() == level.priceMicros();
            if (!replaced && tradable(level.priceMicros()) && level.sizeMicros() > 0) {
                cells[at + PRICE] = level.priceMicros();
                cells[at + SIZE] = level.sizeMicros();
                cells[at + STAMP] = stamp;
                at += STRIDE;
            }
        }
        return new Ladder(side, at == cells.length ? cells : Arrays.copyOf(cells, at));
    }

    /** This ladder with one level set to a new total; zero deletes it. */
    public Ladder with(long priceMicros, long sizeMicros, long stamp) {
        int found = search(priceMicros);
        boolean keeps = sizeMicros > 0 && tradable(priceMicros);
        if (found < 0 && (!keeps || count() == MAX_LEVELS)) {
            return this;
        }
        int at = (found >= 0 ? found : -found - 1) * STRIDE;
        int rest = found >= 0 ? at + STRIDE : at;
        int restTo = keeps ? at + STRIDE : at;
        long[] next = new long[restTo + cells.length - rest];
        System.arraycopy(cells, 0, next, 0, at);
        System.arraycopy(cells, rest, next, restTo, cells.length - rest);
        if (keeps) {
            next[at + PRICE] = priceMicros;
            next[at + SIZE] = sizeMicros;
            next[at + STAMP] = stamp;
        }
        return new Ladder(side, next);
    }

    /** This ladder without the levels that an order of the other side would meet at a price. */
    Ladder behind(long priceMicros) {
        int found = search(priceMicros);
        int met = found >= 0 ? found + 1 : -found - 1;
        return met == 0 ? this : new Ladder(side, Arrays.copyOfRange(cells, met * STRIDE, cells.length));
    }

    public int count() {
        return cells.length / STRIDE;
    }

    public boolean isEmpty() {
        return cells.length == 0;
    }

    public long priceMicros(int rank) {
        return cells[rank * STRIDE + PRICE];
    }

    public long sizeMicros(int rank) {
        return cells[rank * STRIDE + SIZE];
    }

    public long stamp(int rank) {
        return cells[rank * STRIDE + STAMP];
    }

    /** The rank of the level at a price, or a negative number if there is none. */
    public int rankOf(long priceMicros) {
        return search(priceMicros);
    }

    public long sizeAtMicros(long priceMicros) {
        int rank = search(priceMicros);
        return rank < 0 ? 0 : sizeMicros(rank);
    }

    /** The worth of all levels at their own prices. */
    public long depthMicros() {
        return depthMicros;
    }

    public List<Level> levels() {
        return IntStream.range(0, count())
                .mapToObj(rank -> new Level(priceMicros(rank), sizeMicros(rank)))
                .toList();
    }

    private int search(long priceMicros) {
        int low = 0;
        int high = count() - 1;
        while (low <= high) {
            int middle = (low + high) >>> 1;
            long price = priceMicros(middle);
            if (price == priceMicros) {
                return middle;
            }
            if (side == Side.BUY ? price > priceMicros : price < priceMicros) {
                low = middle + 1;
            } else {
                high = middle - 1;
            }
        }
        return -low - 1;
    }

    static boolean tradable(long priceMicros) {
        return priceMicros > 0 && priceMicros < Micros.ONE;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Ladder that && side == that.side && Arrays.equals(cells, that.cells);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(cells);
    }

    @Override
    public String toString() {
        return levels().toString();
    }
}
