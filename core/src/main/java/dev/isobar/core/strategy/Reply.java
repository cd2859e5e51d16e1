package dev.isobar.core.strategy;

import dev.isobar.core.market.Candle;
import dev.isobar.core.market.Quote;
import dev.isobar.core.order.FxOrder;
import java.util.List;
import java.util.Map;

/** The answer to something that a strategy is awaiting. */
public sealed interface Reply {
    long requestId();

    record Fetched(long requestId, String url, int status, Map<String, String> headers, String bodyBase64)
            implements Reply {}

    /** Taken by the session itself, which turns it into ticks. */
    non-sealed interface ForBackfill extends Reply {}

    /** Rejects the strategy's promise. */
    record Refused(long requestId, String reason) implements Reply {}

    /** The orders that a broker call placed or cancelled, as they now stand. */
    record Dealt(long requestId, List<FxOrder> orders) implements Reply {}

    record Priced(long requestId, Quote quote) implements Reply {}

    record Candles(long requestId, List<Candle> candles) implements Reply {}

    /** A broker call came to nothing. If that is {@code passing}, it is no fault of the strategy, and need not be caught. */
    record Declined(long requestId, String reason, boolean passing) implements Reply {}
}
