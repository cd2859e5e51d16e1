package dev.isobar.feeds.prices;

import static java.util.Objects.requireNonNull;

import dev.isobar.core.BadInputException;
import dev.isobar.core.session.Input;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Several series in order of time. Each is open only from its first price to its last, so memory depends on how many overlap,
 * and not on how long they are.
 */
final class MergedRows implements AutoCloseable {
    /** An open series, with the row that it gives next. */
    private static final class Cursor implements Comparable<Cursor> {
        final PriceSeries series;
        final PriceRows rows;
        final int rank;
        Input.@Nullable Quoted head;
        long timeMs = Long.MIN_VALUE;

        Cursor(PriceSeries series, int rank) {
            this.series = series;
            this.rows = series.rows().get();
            this.rank = rank;
        }

        @Override
        public int compareTo(Cursor other) {
            return timeMs != other.timeMs ? Long.compare(timeMs, other.timeMs) : Integer.compare(rank, other.rank);
        }
    }

    /** Where an instrument's last price came from. */
    private static final class Last {
        long timeMs = Long.MIN_VALUE;
        int rank;
    }

    private final List<PriceSeries> series;
    private final Tally tally;
    /** The open series whose row is the earliest. It stays out of the queue for as long as it leads, which is usually long. */
    private @Nullable Cursor leader;

    private final PriorityQueue<Cursor> others = new PriorityQueue<>();
    private final Map<String, Last> lasts = new HashMap<>();
    private Input.@Nullable Quoted head;
    private int opened;
    private long bytesDone;

    /** Of two series that begin together, one with both sides counts first. */
    MergedRows(List<PriceSeries> series, Tally tally) {
        this.series = series.stream()
                .sorted(Comparator.comparingLong(PriceSeries::earliestMs)
                        .thenComparing(one -> one.reading().sides().isOnePrice()))
                .toList();
        this.tally = tally;
    }

    /** The next row, which stays the next until it is taken. Null at the end. */
    Input.@Nullable Quoted peek() {
        while (head == null && openDue()) {
            Cursor cursor = requireNonNull(leader);
            Input.Quoted row = requireNonNull(cursor.head);
            Last last = lasts.computeIfAbsent(row.quote().instrument(), _ -> new Last());
            if (last.timeMs == cursor.timeMs && last.rank != cursor.rank) {
                tally.count(Tally.Kind.OVERLAP, cursor.rows);
                take();
            } else {
                last.timeMs = cursor.timeMs;
                last.rank = cursor.rank;
                head = row;
            }
        }
        return head;
    }

    /** Moves on from the row that {@link #peek} gave. */
    void take() {
        Cursor cursor = requireNonNull(leader);
        head = null;
        leader = null;
        advance(cursor);
    }

    /** Where the row that {@link #peek} gave stands. */
    String where() {
        return requireNonNull(leader).rows.where();
    }

    long bytesRead() {
        return bytesDone + open().mapToLong(cursor -> cursor.rows.bytesRead()).sum();
    }

    private Stream<Cursor> open() {
        return Stream.concat(Stream.ofNullable(leader), others.stream());
    }

    /** Whether any row is left. */
    private boolean openDue() {
        while (opened < series.size() && (leader == null || series.get(opened).earliestMs() <= leader.timeMs)) {
            advance(new Cursor(series.get(opened), opened));
            opened++;
        }
        return leader != null;
    }

    private void advance(Cursor cursor) {
        boolean goesOn = false;
        try {
            Input.Quoted row = cursor.rows.next();
            if (row != null && row.quote().timeMs() < cursor.timeMs) {
                throw new BadInputException(
                        cursor.rows.where() + ": the time goes back, from " + Instant.ofEpochMilli(cursor.timeMs)
                                + " to " + Instant.ofEpochMilli(row.quote().timeMs())
                                + ". Sort the file by time. If its clocks change here, give their zone with --time-zone.");
            } else if (row != null) {
                cursor.head = row;
                cursor.timeMs = row.quote().timeMs();
                goesOn = true;
            }
        } finally {
            if (goesOn) {
                rank(cursor);
            } else {
                leader = leader == null ? others.poll() : leader;
                bytesDone += cursor.series.sizeBytes();
                cursor.rows.close();
            }
        }
    }

    private void rank(Cursor cursor) {
        if (leader != null) {
            others.add(leader);
        }
        if (others.isEmpty() || cursor.compareTo(others.element()) < 0) {
            leader = cursor;
        } else {
            leader = others.remove();
            others.add(cursor);
        }
    }

    @Override
    public void close() {
        open().forEach(cursor -> cursor.rows.close());
        leader = null;
        others.clear();
    }
}
