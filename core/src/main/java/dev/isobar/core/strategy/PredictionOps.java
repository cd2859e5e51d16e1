package dev.isobar.core.strategy;

import dev.isobar.core.account.Position;
import dev.isobar.core.market.Book;
import dev.isobar.core.order.Intent;
import dev.isobar.core.order.Order;
import java.util.List;

/** A function-style strategy's view of its markets and its account. */
public interface PredictionOps {
    /** Returns the new order's id. For a cancel it returns the id that was named, or an empty text. */
    String submit(Intent intent);

    int marketCount();

    /** Immutable, and the same instance until it changes. It lacks whatever the session's own orders have taken. */
    Book book(int marketIndex);

    long cashMicros();

    /** Cash less what open orders have reserved. */
    long availableCashMicros();

    long equityMicros();

    /** Markets with any shares, by index. Immutable, and the same instance until it changes. */
    List<Position> positions();

    /** Oldest first. Immutable, and the same instance until it changes. */
    List<Order> openOrders();
}
