package dev.isobar.backtest;

import dev.isobar.backtest.engine.Backtest;
import dev.isobar.backtest.engine.RunResult;
import dev.isobar.core.BadInputException;
import dev.isobar.core.Micros;
import dev.isobar.core.account.Statement;
import dev.isobar.core.fx.FxDesk;
import dev.isobar.core.fx.FxFillModel;
import dev.isobar.core.fx.FxSetup;
import dev.isobar.core.market.Granularity;
import dev.isobar.core.order.FxOrder;
import dev.isobar.core.order.OrderStatus;
import dev.isobar.core.session.Program;
import dev.isobar.core.session.SessionEngine;
import dev.isobar.core.session.SessionEvent;
import dev.isobar.core.strategy.LogLevel;
import dev.isobar.feeds.prices.PriceData;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;

/** The one run of a class-style strategy over all its price files. */
final class FxBacktest implements Backtest.Observer {
    private static final int MAX_READINGS_NOTED = 5;
    private static final String INSIDE_A_CANDLE =
            "Orders that followed a signal inside a candle met the last close, which is older than the signal. That flatters"
                    + " a signal which knows of later prices. Use finer prices, or trade at the next tick.";

    private final BacktestPlan plan;
    private final PriceData prices;
    private final Backtester.Listener listener;
    private final String name;
    private final Trace trace;
    private final SignalReplay signals;
    private boolean instrumentsChecked;
    private boolean positionsLeft;
    private boolean ordersRested;
    private boolean tradedInsideACandle;

    private FxBacktest(BacktestPlan plan, PriceData prices, Backtester.Listener listener, Totals totals) {
        this.plan = plan;
        this.prices = prices;
        this.listener = listener;
        this.signals = totals.signals();
        this.name = String.join(",", prices.instruments());
        this.trace = new Trace(
                plan.cash(),
                totals,
                closed -> new JournalLine(name, null, closed.trade().marketId(), closed.trade()));
    }

    static BacktestResult.Run run(
            BacktestPlan plan, Program program, List<Path> data, Backtester.Listener listener, Totals totals) {
        if (plan.limits().maxEventExposureUsd() != null) {
            throw new BadInputException("Currencies have no events. Leave the limit maxEventExposureUsd out");
        }
        ReadAhead ahead = new ReadAhead();
        Consumer<String> warnings = warning -> ahead.inTurn(() -> listener.warned(warning));
        try (PriceData prices =
                        PriceData.open(data, plan.signalPaths(), plan.fx().prices(), warnings);
                ahead) {
            note(prices.readings(), listener);
            return new FxBacktest(plan, prices, listener, totals).play(program, ahead);
        }
    }

    private static void note(List<String> readings, Backtester.Listener listener) {
        readings.stream().limit(MAX_READINGS_NOTED).forEach(listener::noted);
        if (readings.size() > MAX_READINGS_NOTED) {
            listener.noted("Other files were read in other ways. `isobar data` lists them all.");
        }
    }

    private BacktestResult.Run play(Program program, ReadAhead ahead) {
        FxPlan fx = plan.fx();
        // Shorter than a weekend, and longer than any gap of an open market.
        long maxPriceAgeMs = Math.max(Granularity.D.lengthMs(), 2 * prices.longestCandleMs());
        FxSetup setup = new FxSetup(
                fx.currency(),
                plan.cash(),
                maxPriceAgeMs,
                prices.instruments(),
                new FxSetup.Simulated(plan.preset().fxFills(), fx.marginRate(), fx.financing(), plan.seed()));
        PricesInRange days =
                new PricesInRange(prices, plan.range(), share -> ahead.inTurn(() -> listener.progressed(share)));
        RunResult result = Backtest.run(
                program,
                FxDesk.factory(setup),
                plan.cash(),
                plan.limits(),
                days::nextEarlier,
                () -> {
                    long startMs = days.startMs();
                    return new Backtest.Data(startMs, signals.into(ahead.start(days::next), startMs));
                },
                this);
        return new BacktestResult.Run(name, result, assumptions(), trace.byDay(List.of()));
    }

    @Override
    public void stepped(long nowMs, List<SessionEvent> events, SessionEngine engine) {
        trace.stepped(nowMs, events, engine.desk());
        if (!instrumentsChecked && !engine.manifest().instruments().isEmpty()) {
            instrumentsChecked = true;
            checkInstruments(engine.manifest().instruments());
        }
        if (!events.isEmpty()) {
            events.stream()
                    .filter(SessionEvent.Logged.class::isInstance)
                    .map(SessionEvent.Logged.class::cast)
                    .forEach(this::show);
            ordersRested |= events.stream()
                    .anyMatch(event -> event instanceof SessionEvent.FxOrderChanged(FxOrder order)
                            && order.status() == OrderStatus.OPEN);
            warnOfOldPrice(nowMs, events);
            positionsLeft = engine.desk().statement() instanceof Statement.Fx account
                    && !account.positions().isEmpty();
        }
    }

    private void warnOfOldPrice(long nowMs, List<SessionEvent> events) {
        if (!tradedInsideACandle
                && signals.isBetweenData()
                && prices.longestCandleMs() > 0
                && events.stream()
                        .anyMatch(event -> event instanceof SessionEvent.FxOrderChanged(FxOrder order)
                                && order.status() == OrderStatus.PENDING
                                && order.terms().type() == FxOrder.Type.MARKET
                                && order.createdAtMs() == nowMs)) {
            tradedInsideACandle = true;
            listener.warned(INSIDE_A_CANDLE);
        }
    }

    private void show(SessionEvent.Logged line) {
        if (!line.fromStrategy() && line.level() == LogLevel.WARN) {
            listener.warned(Instant.ofEpochMilli(line.timeMs()) + " " + line.message());
        } else {
            listener.logged(line);
        }
    }

    private void checkInstruments(List<String> wanted) {
        Set<String> held = prices.instruments();
        List<String> missing =
                wanted.stream().filter(instrument -> !held.contains(instrument)).toList();
        String message = "The strategy wants " + String.join(", ", missing) + ", and the data holds only "
                + String.join(", ", held) + ".";
        if (missing.size() == wanted.size()) {
            throw new BadInputException(message + " Add those prices, or name a file's instrument with --instrument.");
        } else if (!missing.isEmpty()) {
            listener.warned(message);
        }
    }

    private List<String> assumptions() {
        FxFillModel fills = plan.preset().fxFills();
        List<String> texts = new ArrayList<>();
        if (prices.isSynthetic()) {
            texts.add(Assumptions.SYNTHETIC);
        }
        texts.add("Preset " + plan.preset().word() + ": "
                + (fills.latencyMs() == 0
                                && fills.spreadFactor() == 1
                                && fills.slippagePips() == 0
                                && !fills.timeOfDay()
                        ? "orders fill at once and in full, at the bid or the ask."
                        : "orders arrive after %d ms and fill in full. The spread is %s times the data's, and more when markets are thin; market and stop orders slip by up to %s pips."
                                .formatted(fills.latencyMs(), fills.spreadFactor(), fills.slippagePips())));
        if (!plan.range().equals(DateRange.ALL)) {
            texts.add(
                    "Only prices " + plan.range().inWords()
                            + " in UTC caused ticks. A candle counts at its end, so one that ends at midnight is in the new day.");
        }
        if (prices.longestCandleMs() > 0 && ordersRested) {
            texts.add(
                    fills.candleRange()
                            ? "Resting orders and exits meet each later candle's range, on their own side of the spread. If it reaches both a stop and a target, the stop counts."
                            : "Resting orders and exits meet only each candle's close.");
        }
        if (tradedInsideACandle) {
            texts.add(INSIDE_A_CANDLE);
        }
        texts.addAll(prices.assumptions());
        texts.add(
                "The account is in %s, and profit converts at mid. Margin is %s%% of a position's worth, and all is closed when equity falls to half of it."
                        .formatted(
                                plan.fx().currency(),
                                Micros.plain(plan.fx().marginRate().movePointRight(2))));
        texts.add(
                plan.fx().financing().isEmpty()
                        ? "No financing is charged, unless the strategy sets rates (--financing)."
                        : "Financing is charged for each midnight in UTC on "
                                + String.join(
                                        ", ",
                                        new TreeSet<>(plan.fx().financing().keySet())) + ".");
        if (positionsLeft) {
            texts.add("Positions open at the end count in the final equity, at their last mid price.");
        }
        return texts;
    }
}
