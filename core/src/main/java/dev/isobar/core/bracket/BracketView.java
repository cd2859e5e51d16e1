package dev.isobar.core.bracket;

import dev.isobar.core.market.Book;
import dev.isobar.core.order.Intent;
import dev.isobar.core.order.Order;
import dev.isobar.core.order.Position;
import dev.isobar.core.session.Desk;
import dev.isobar.core.strategy.BracketOps;
import java.util.List;
import java.util.stream.IntStream;

/** All that a function-style strategy could read at one moment. */
public record BracketView(
        long timeMs,
        List<Book> books,
        long cashMicros,
        long availableCashMicros,
        long equityMicros,
        List<Position> positions,
        List<Order> openOrders)
        implements Desk.View {

    static BracketView of(BracketOps present, long nowMs) {
        return new BracketView(
                nowMs,
                IntStream.range(0, present.bracketCount())
                        .mapToObj(present::book)
                        .toList(),
                present.cashMicros(),
                present.availableCashMicros(),
                present.equityMicros(),
                present.positions(),
                present.openOrders());
    }

    /** Reads from this view, and submits to the desk. */
    BracketOps inPlaceOf(BracketOps present) {
        return new BracketOps() {
            @Override
            public String submit(Intent intent) {
                return present.submit(intent);
            }

            @Override
            public int bracketCount() {
                return books.size();
            }

            @Override
            public Book book(int bracket) {
                return books.get(bracket);
            }

            @Override
            public long cashMicros() {
                return cashMicros;
            }

            @Override
            public long availableCashMicros() {
                return availableCashMicros;
            }

            @Override
            public long equityMicros() {
                return equityMicros;
            }

            @Override
            public List<Position> positions() {
                return positions;
            }

            @Override
            public List<Order> openOrders() {
                return openOrders;
            }
        };
    }
}
