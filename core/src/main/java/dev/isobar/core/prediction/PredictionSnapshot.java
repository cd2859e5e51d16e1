package dev.isobar.core.prediction;

import dev.isobar.core.account.Position;
import dev.isobar.core.market.Book;
import dev.isobar.core.order.Intent;
import dev.isobar.core.order.Order;
import dev.isobar.core.session.Desk;
import dev.isobar.core.strategy.PredictionOps;
import java.util.List;
import java.util.stream.IntStream;

/** All that a function-style strategy could read at one moment. */
public record PredictionSnapshot(
        long timeMs,
        List<Book> books,
        long cashMicros,
        long availableCashMicros,
        long equityMicros,
        List<Position> positions,
        List<Order> openOrders)
        implements Desk.Snapshot {

    static PredictionSnapshot of(PredictionOps present, long nowMs) {
        return new PredictionSnapshot(
                nowMs,
                IntStream.range(0, present.marketCount())
                        .mapToObj(present::book)
                        .toList(),
                present.cashMicros(),
                present.availableCashMicros(),
                present.equityMicros(),
                present.positions(),
                present.openOrders());
    }

    /** Reads from this view, and submits to the desk. */
    PredictionOps inPlaceOf(PredictionOps present) {
        return new PredictionOps() {
            @Override
            public String submit(Intent intent) {
                return present.submit(intent);
            }

            @Override
            public int marketCount() {
                return books.size();
            }

            @Override
            public Book book(int marketIndex) {
                return books.get(marketIndex);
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
