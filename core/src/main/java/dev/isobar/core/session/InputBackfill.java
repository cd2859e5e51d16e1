package dev.isobar.core.session;

import dev.isobar.core.backtest.Batch;
import dev.isobar.core.fx.Granularity;
import dev.isobar.core.risk.Limits;
import dev.isobar.core.risk.Risk;
import dev.isobar.core.strategy.Callback;
import dev.isobar.core.strategy.LogLevel;
import dev.isobar.core.strategy.Manifest;
import dev.isobar.core.strategy.Recovery;
import dev.isobar.core.strategy.Reply;
import dev.isobar.core.weather.WeatherParams;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Shows a function-style strategy the books and weather that its session really saw, through a desk that trades nothing. */
final class InputBackfill implements Backfill {
    private final Floor floor;
    private final long requestId;
    private final Floor stage = new Floor(
            new Risk(Limits.NONE, BigDecimal.ZERO, Risk.State.FRESH),
            new Agenda(List.of()),
            new UnsavedOrders(false, UnsavedOrders.State.NONE),
            Long.MIN_VALUE);
    private final Desk understudy;
    private @Nullable Iterator<Batch> past;

    InputBackfill(
            Floor floor,
            Desk desk,
            Recovery.Backfill recovery,
            Manifest manifest,
            WeatherParams weatherParams,
            long requestId) {
        this.floor = floor;
        this.requestId = requestId;
        this.understudy = desk.beginRehearsal(stage);
        understudy.follow(manifest, new WeatherParams(weatherParams.iqrThreshold(), weatherParams.bimodalityPenalty()));
        floor.emit(new SessionEvent.PastRequested(
                requestId,
                floor.nowMs()
                        - recovery.lookback()
                                * Granularity.valueOf(recovery.granularity()).lengthMs()));
    }

    @Override
    public boolean take(Reply reply) {
        if (reply.requestId() != requestId) {
            return false;
        }
        if (reply instanceof Reply.Refused refused) {
            floor.log(LogLevel.WARN, "The strategy is not backfilled: " + refused.reason());
        }
        past = reply instanceof Reply.Past found ? found.batches().iterator() : Collections.emptyIterator();
        return true;
    }

    @Override
    public boolean isComplete() {
        return past != null;
    }

    @Override
    public @Nullable Callback nextTick() {
        Callback tick = stage.agenda().takeTick();
        while (tick == null && past != null && past.hasNext()) {
            Batch batch = past.next();
            stage.advanceTo(batch.timeMs());
            batch.news().forEach(understudy::apply);
            understudy.endBatch();
            tick = stage.agenda().takeTick();
        }
        return tick;
    }

    @Override
    public long clockMs(long nowMs) {
        return stage.nowMs();
    }
}
