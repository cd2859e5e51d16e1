package dev.isobar.backtest;

import dev.isobar.backtest.engine.Backtest;
import dev.isobar.backtest.engine.RunResult;
import dev.isobar.core.account.ClosedTrade;
import dev.isobar.core.order.Fill;
import dev.isobar.core.prediction.PredictionDesk;
import dev.isobar.core.session.Desk;
import dev.isobar.core.session.Program;
import dev.isobar.core.session.SessionEngine;
import dev.isobar.core.session.SessionEvent;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/** One run of a one-event strategy over one recording. */
final class EventBacktest implements Backtest.Observer {
    private final BacktestPlan plan;
    private final Recording recording;
    private final EventReplay replay;
    private final Consumer<SessionEvent.Logged> logged;
    private final Totals totals;
    private final LongConsumer bytesRead;
    private final Trace trace;

    EventBacktest(
            BacktestPlan plan,
            Recording recording,
            EventReplay replay,
            Totals totals,
            Consumer<SessionEvent.Logged> logged,
            LongConsumer bytesRead) {
        this.plan = plan;
        this.recording = recording;
        this.replay = replay;
        this.logged = logged;
        this.totals = totals;
        this.bytesRead = bytesRead;
        this.trace = new Trace(plan.cash(), totals, this::journalLine);
    }

    BacktestResult.Run run(Program program) {
        RunResult result = Backtest.run(
                program,
                PredictionDesk.simulated(recording.event(), plan.cash(), plan.fills(), recording.forecaster()),
                plan.cash(),
                plan.limits(),
                recording.startMs(),
                totals.signals().into(replay, recording.startMs()),
                this);

        Set<Assumptions.Caveat> caveats = replay.caveats();
        if (!result.settled()) {
            caveats.add(Assumptions.Caveat.UNRESOLVED);
        }
        return new BacktestResult.Run(
                recording.event().slug(),
                result,
                Assumptions.of(plan, caveats),
                trace.ofEvent(replay.log().result(result.pnl(), result.settled())));
    }

    private JournalLine journalLine(SessionEvent.TradeClosed closed) {
        ClosedTrade trade = closed.trade();
        return new JournalLine(recording.event().slug(), null, replay.log().label(trade.marketId()), trade);
    }

    @Override
    public void ordersChanged(long nowMs, Desk changed) {
        trace.sampleExposure(nowMs, changed);
    }

    @Override
    public void stepped(long nowMs, List<SessionEvent> events, SessionEngine engine) {
        bytesRead.accept(recording.bytesRead());
        replay.log().follow(engine);
        trace.stepped(nowMs, events, engine.desk());
        for (SessionEvent happened : events) {
            if (happened instanceof SessionEvent.Logged line) {
                logged.accept(line);
            } else if (happened instanceof SessionEvent.Filled(Fill fill)) {
                replay.log().filled(fill);
            } else if (happened instanceof SessionEvent.PastErrorsRequested) {
                replay.wantErrors();
            }
        }
    }
}
