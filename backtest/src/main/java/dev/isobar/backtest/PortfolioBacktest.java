package dev.isobar.backtest;

import static java.util.Objects.requireNonNull;

import dev.isobar.backtest.engine.Backtest;
import dev.isobar.backtest.engine.RunResult;
import dev.isobar.core.Micros;
import dev.isobar.core.order.Fill;
import dev.isobar.core.prediction.EventDesk;
import dev.isobar.core.prediction.PredictionDesk;
import dev.isobar.core.session.Desk;
import dev.isobar.core.session.Program;
import dev.isobar.core.session.SessionEngine;
import dev.isobar.core.session.SessionEvent;
import dev.isobar.core.strategy.StrategyCrash;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** The one run of a portfolio strategy over all its recordings, on one account. */
final class PortfolioBacktest implements Backtest.Observer, AutoCloseable {
    private static final String RUN_NAME = "portfolio";

    private final BacktestPlan plan;
    private final Backtester.Listener listener;
    private final LongConsumer bytesRead;
    private final MergedRecordings recordings;
    private final SignalReplay signals;
    private final Trace trace;
    private final Map<String, EventReplay> open = new HashMap<>();
    private final List<EventResult> results = new ArrayList<>();
    private @Nullable PredictionDesk desk;

    PortfolioBacktest(
            BacktestPlan plan, BacktestData data, Backtester.Listener listener, Totals totals, LongConsumer bytesRead) {
        this.plan = plan;
        this.listener = listener;
        this.bytesRead = bytesRead;
        this.recordings = new MergedRecordings(plan, data, totals, listener::warned, open::put);
        this.signals = totals.signals();
        this.trace = new Trace(plan.cash(), totals, this::journalLine);
    }

    BacktestResult.Run run(Program program) {
        RunResult result = play(program);
        for (EventDesk event : requireNonNull(desk).events()) {
            finish(event.slug(), event.pnlMicros(), event.isSettled());
        }
        results.sort(Comparator.comparing(EventResult::date).thenComparing(EventResult::slug));
        Set<Assumptions.Caveat> caveats = recordings.caveats();
        caveats.add(Assumptions.Caveat.ONE_ACCOUNT);
        if (!result.settled()) {
            caveats.add(Assumptions.Caveat.UNRESOLVED);
        }
        return new BacktestResult.Run(RUN_NAME, result, Assumptions.of(plan, caveats), trace.byDay(results));
    }

    private RunResult play(Program program) {
        try {
            return Backtest.run(
                    program,
                    PredictionDesk.simulatedPortfolio(
                            plan.cash(), plan.fills(), slug -> replayOf(slug).forecaster()),
                    plan.cash(),
                    plan.limits(),
                    recordings.nextTimeMs(),
                    signals.into(recordings, recordings.nextTimeMs()),
                    this);
        } catch (StrategyCrash crash) {
            Path file = recordings.currentFile();
            throw file == null ? crash : new StrategyCrash(crash.getMessage() + "\n  while running " + file);
        }
    }

    @Override
    public void ordersChanged(long nowMs, Desk changed) {
        trace.sampleExposure(nowMs, changed);
    }

    @Override
    public void stepped(long nowMs, List<SessionEvent> events, SessionEngine engine) {
        desk = (PredictionDesk) engine.desk();
        bytesRead.accept(recordings.bytesRead());
        EventReplay current = recordings.currentReplay();
        if (current != null) {
            current.log().follow(engine);
        }
        trace.stepped(nowMs, events, desk);
        for (SessionEvent happened : events) {
            if (happened instanceof SessionEvent.Logged line) {
                listener.logged(line);
            } else if (happened instanceof SessionEvent.Filled(Fill fill)) {
                replayOf(fill.event()).log().filled(fill);
            } else if (happened instanceof SessionEvent.PastErrorsRequested request) {
                replayOf(request.event()).wantErrors();
            } else if (happened instanceof SessionEvent.EventReleased released) {
                finish(released.slug(), released.pnlMicros(), true);
            }
        }
    }

    private void finish(String slug, long pnlMicros, boolean settled) {
        results.add(requireNonNull(open.remove(slug)).log().result(Micros.toDecimal(pnlMicros), settled));
    }

    private JournalLine journalLine(SessionEvent.TradeClosed closed) {
        String label = replayOf(closed.event()).log().label(closed.trade().marketId());
        return new JournalLine(RUN_NAME, closed.event(), label, closed.trade());
    }

    private EventReplay replayOf(@Nullable String slug) {
        return requireNonNull(open.get(slug));
    }

    @Override
    public void close() {
        recordings.close();
    }
}
