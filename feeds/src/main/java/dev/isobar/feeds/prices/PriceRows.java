package dev.isobar.feeds.prices;

import dev.isobar.core.BadInputException;
import dev.isobar.core.session.Input;
import org.jspecify.annotations.Nullable;

/** The prices of one open file, oldest first. Every failure is a {@link BadInputException}. */
interface PriceRows extends AutoCloseable {
    /** Null at the end. */
    Input.@Nullable Quoted next();

    /** Where the last row stands, for a message. */
    String where();

    long bytesRead();

    @Override
    void close();
}
