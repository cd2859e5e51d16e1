package dev.isobar.core.prediction;

import dev.isobar.core.account.Position;
import dev.isobar.core.market.Book;
import dev.isobar.core.order.Intent;
import dev.isobar.core.order.Order;
import dev.isobar.core.session.SessionContext;
import dev.isobar.core.strategy.PredictionOps;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** What the strategy reads of the desk. A callback that is repeated after a restart reads the snapshot that it saw then. */
record PredictionAccountView(
        SessionContext context,
        int marketCount,
        IntFunction<Book> books,
        Ledger ledger,
        Blotter blotter,
        PredictionOrderEntry entry)
        implements PredictionOps {
    /** Always of the present. */
    PredictionSnapshot snapshot() {
        return new PredictionSnapshot(
                context.nowMs(),
                IntStream.range(0, marketCount).mapToObj(books).toList(),
                ledger.cashMicros(),
                blotter.availableCashMicros(),
                ledger.equityMicros(),
                ledger.positions(),
                blotter.openOrders());
    }

    @Override
    public String submit(Intent intent) {
        return entry.submit(intent);
    }

    @Override
    public Book book(int marketIndex) {
        return context.unsaved().snapshot() instanceof PredictionSnapshot earlier
                ? earlier.books().get(marketIndex)
                : books.apply(marketIndex);
    }

    @Override
    public long cashMicros() {
        return context.unsaved().snapshot() instanceof PredictionSnapshot earlier
                ? earlier.cashMicros()
                : ledger.cashMicros();
    }

    @Override
    public long availableCashMicros() {
        return context.unsaved().snapshot() instanceof PredictionSnapshot earlier
                ? earlier.availableCashMicros()
                : blotter.availableCashMicros();
    }

    @Override
    public long equityMicros() {
        return context.unsaved().snapshot() instanceof PredictionSnapshot earlier
                ? earlier.equityMicros()
                : ledger.equityMicros();
    }

    @Override
    public List<Position> positions() {
        return context.unsaved().snapshot() instanceof PredictionSnapshot earlier
                ? earlier.positions()
                : ledger.positions();
    }

    @Override
    public List<Order> openOrders() {
        return context.unsaved().snapshot() instanceof PredictionSnapshot earlier
                ? earlier.openOrders()
                : blotter.openOrders();
    }
}
