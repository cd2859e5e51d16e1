package dev.isobar.core.prediction;

import dev.isobar.core.account.Position;
import dev.isobar.core.market.Book;
import dev.isobar.core.order.Order;
import dev.isobar.core.session.Desk;
import java.util.List;

/** All that a function-style strategy could read at one moment. */
public record PredictionSnapshot(
        long timeMs,
        List<Book> books,
        long cashMicros,
        long availableCashMicros,
        long equityMicros,
        List<Position> positions,
        List<Order> openOrders)
        implements Desk.Snapshot {}
