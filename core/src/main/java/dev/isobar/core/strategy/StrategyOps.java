package dev.isobar.core.strategy;

import dev.isobar.core.market.Book;
import dev.isobar.core.order.Intent;
import dev.isobar.core.order.Order;
import dev.isobar.core.order.Position;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a strategy can see and do during a turn. Intents take effect when the turn ends, and not if it crashes. */
public interface StrategyOps {
    void log(LogLevel level, String message);

    /** The host allows this during {@code onInit} only. */
    void declare(Manifest manifest);

    /** Returns the new order's id. For a cancel it returns the id that was named, or an empty text. */
    String submit(Intent intent);

    /** Returns the id that the {@link Reply} will carry. */
    long fetch(FetchRequest request);

    /** {@code localStorage} as it was last saved, or null. */
    @Nullable
    String savedStorageJson();

    boolean backfilling();

    int bracketCount();

    /** Immutable, and the same instance until it changes. It lacks whatever the session's own orders have taken. */
    Book book(int bracket);

    long cashMicros();

    /** Cash less what open orders have reserved. */
    long availableCashMicros();

    long equityMicros();

    /** Markets with any shares, coldest first. Immutable, and the same instance until it changes. */
    List<Position> positions();

    /** Oldest first. Immutable, and the same instance until it changes. */
    List<Order> openOrders();
}
