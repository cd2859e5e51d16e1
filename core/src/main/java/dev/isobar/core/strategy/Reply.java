package dev.isobar.core.strategy;

import dev.isobar.core.backtest.Batch;
import dev.isobar.core.fx.Candle;
import dev.isobar.core.fx.FxOrder;
import dev.isobar.core.fx.Quote;
import java.util.List;
import java.util.Map;

/** The answer to something that a strategy is awaiting. */
public sealed interface Reply {
    long requestId();

    record Fetched(long requestId, String url, int status, Map<String, String> headers, String bodyBase64)
            implements Reply {}

    /** The market news that the session saw from {@code fromMs} on, in its commits before {@code beforeStep}. */
    record Past(long requestId, long fromMs, long beforeStep, List<Batch> batches) implements Reply {}

    /** Rejects the strategy's promise. */
    record Refused(long requestId, String reason) implements Reply {}

    /** The orders that a broker call placed or cancelled, as they now stand. */
    record Dealt(long requestId, List<FxOrder> orders) implements Reply {}

    record Priced(long requestId, Quote quote) implements Reply {}

    record Candles(long requestId, List<Candle> candles) implements Reply {}

    /** A broker call came to nothing. If that is {@code passing}, it is no fault of the strategy, and need not be caught. */
    record Declined(long requestId, String reason, boolean passing) implements Reply {}
}
