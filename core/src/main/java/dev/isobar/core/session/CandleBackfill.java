package dev.isobar.core.session;

import dev.isobar.core.market.Candle;
import dev.isobar.core.market.CandleQuery;
import dev.isobar.core.market.Granularity;
import dev.isobar.core.market.Quote;
import dev.isobar.core.strategy.Callback;
import dev.isobar.core.strategy.LogLevel;
import dev.isobar.core.strategy.Recovery;
import dev.isobar.core.strategy.Reply;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Gathers the candles that a restarted strategy is shown again. */
final class CandleBackfill implements Backfill {
    private final SessionContext context;
    private final Map<Long, String> instrumentsAwaited = new HashMap<>();
    private final PriorityQueue<Quote> closes =
            new PriorityQueue<>(Comparator.comparingLong(Quote::timeMs).thenComparing(Quote::instrument));

    CandleBackfill(
            SessionContext context, Recovery.Backfill recovery, List<String> instruments, LongSupplier requestIds) {
        this.context = context;

        for (String instrument : instruments) {
            long requestId = requestIds.getAsLong();
            instrumentsAwaited.put(requestId, instrument);
            context.emit(new SessionEvent.CandlesRequested(
                    requestId,
                    CandleQuery.latest(instrument, Granularity.valueOf(recovery.granularity()), recovery.lookback())));
        }
    }

    /** Returns whether the reply was meant for this. Without its candles, a strategy is no worse off than at its first start. */
    @Override
    public boolean take(Reply reply) {
        String instrument = instrumentsAwaited.remove(reply.requestId());
        if (instrument != null && reply instanceof Reply.Candles(long _, List<Candle> candles)) {
            candles.forEach(candle ->
                    closes.add(new Quote(instrument, candle.endMs(), candle.closeNanos(), candle.closeNanos(), false)));
        } else if (instrument != null && reply instanceof Reply.Declined declined) {
            context.log(LogLevel.WARN, instrument + " is not backfilled: " + declined.reason());
        }
        return instrument != null;
    }

    @Override
    public boolean isComplete() {
        return instrumentsAwaited.isEmpty();
    }

    @Override
    public @Nullable Callback nextTick() {
        Quote close = closes.poll();
        return close == null ? null : new Callback.PriceTick(close);
    }
}
