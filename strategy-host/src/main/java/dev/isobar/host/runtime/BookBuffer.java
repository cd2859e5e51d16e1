package dev.isobar.host.runtime;

import dev.isobar.core.market.Book;
import dev.isobar.core.market.Ladder;
import dev.isobar.core.strategy.PredictionOps;
import dev.isobar.host.sandbox.Sandbox;
import dev.isobar.host.sandbox.SharedNumbers;
import org.graalvm.polyglot.Value;
import org.jspecify.annotations.Nullable;

/** The numbers behind {@code books}. */
final class BookBuffer {
    private static final int STRIDE = 7;

    private final @Nullable Book[] shown;
    private final double[] cells;
    private final SharedNumbers shared;

    BookBuffer(int brackets, Sandbox sandbox) {
        shown = new @Nullable Book[brackets];
        cells = new double[brackets * STRIDE];
        shared = sandbox.numbers(cells.length);
    }

    Value array() {
        return shared.array();
    }

    /** Converts only the books that changed. The one bulk copy also undoes whatever the strategy wrote to the buffer. */
    @SuppressWarnings("ReferenceEquality") // The port promises the same instance until a book changes.
    void refresh(PredictionOps ops) {
        for (int bracket = 0; bracket < shown.length; bracket++) {
            Book book = ops.book(bracket);
            if (book != shown[bracket]) {
                shown[bracket] = book;
                int at = bracket * STRIDE;
                writeSide(at, book.bids());
                writeSide(at + 1, book.asks());
                cells[at + 4] = (double) book.timeMs();
            }
        }
        shared.numbers().put(0, cells);
    }

    private void writeSide(int at, Ladder ladder) {
        cells[at] = ladder.isEmpty() ? Double.NaN : Units.cents(ladder.priceMicros(0));
        cells[at + 2] = ladder.isEmpty() ? 0 : Units.whole(ladder.sizeMicros(0));
        cells[at + 5] = Units.whole(ladder.depthMicros());
    }
}
