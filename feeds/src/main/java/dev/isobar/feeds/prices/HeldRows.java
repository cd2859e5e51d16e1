package dev.isobar.feeds.prices;

import dev.isobar.core.session.Input;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** The prices of a file that had to be read whole. */
record HeldRows(PriceFile file, Deque<Input.Quoted> rows) implements PriceRows {
    @Override
    public Input.@Nullable Quoted next() {
        return rows.pollFirst();
    }

    @Override
    public String where() {
        return file.toString();
    }

    @Override
    public long bytesRead() {
        return 0;
    }

    @Override
    public void close() {
        rows.clear();
    }
}
