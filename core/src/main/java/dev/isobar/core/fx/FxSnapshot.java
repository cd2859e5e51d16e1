package dev.isobar.core.fx;

import dev.isobar.core.account.FxPosition;
import dev.isobar.core.market.Quote;
import dev.isobar.core.order.FxOrder;
import dev.isobar.core.session.Desk;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a class-style strategy could read of its prices and its account at one moment. */
public record FxSnapshot(
        long timeMs,
        List<Quote> quotes,
        long cashMicros,
        long equityMicros,
        List<FxPosition> positions,
        List<FxOrder> openOrders)
        implements Desk.Snapshot {

    @Nullable
    Quote quote(String instrument) {
        return quotes.stream()
                .filter(quote -> quote.instrument().equals(instrument))
                .findFirst()
                .orElse(null);
    }
}
