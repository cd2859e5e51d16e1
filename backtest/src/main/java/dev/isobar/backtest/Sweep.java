package dev.isobar.backtest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.backtest.engine.DayResult;
import dev.isobar.backtest.engine.RunResult;
import dev.isobar.backtest.engine.WalkForward;
import dev.isobar.core.BadInputException;
import dev.isobar.core.strategy.StrategyCrash;
import dev.isobar.host.StrategyHost;
import dev.isobar.host.meta.ConfigField;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Backtests every combination of some config values, on all cores, and tests the choice among them out of sample. */
public final class Sweep {
    static final int MAX_SETTINGS = 2_000;

    private static final String CONTINUOUS =
            "Each combination runs once, on an account of its own. A block's profit is the change in that account's equity, so it begins with the cash and the positions that the combination had by then.";

    /** Over all the data. */
    public record Figures(
            RunResult total,
            BigDecimal combinedDrawdown,
            @Nullable BigDecimal peakExposure) {}

    /** One combination. The days that its two profits are taken from are those of the last walk-forward window. */
    public record Row(
            ObjectNode config,
            Figures figures,
            double inSample,
            @Nullable Double outOfSample) {}

    public record Window(
            ObjectNode config,
            LocalDate inSampleTo,
            LocalDate from,
            LocalDate to,
            double inSample,
            double outOfSample) {}

    /** {@code rows} are ranked by their profit in sample. */
    public record Result(List<Row> rows, List<Window> windows, List<String> assumptions) {
        public double walkForwardProfit() {
            return windows.stream().mapToDouble(Window::outOfSample).sum();
        }
    }

    private record Outcome(
            Figures figures, List<DayResult> days, List<String> assumptions, List<String> missingModels) {}

    private Sweep() {}

    public static Result run(
            StrategyHost host,
            BacktestPlan plan,
            List<Path> data,
            Map<String, List<JsonNode>> grid,
            int windowCount,
            Backtester.Listener listener) {
        List<ObjectNode> settings = combinations(grid);
        List<Outcome> outcomes = runAll(host, plan, data, settings, listener);
        // The first run has given its own warnings. Another config may ask for other models.
        outcomes.stream()
                .flatMap(outcome -> outcome.missingModels().stream())
                .distinct()
                .skip(outcomes.getFirst().missingModels().size())
                .forEach(listener::warned);
        List<WalkForward.Window> windows = WalkForward.run(
                DayResult.aligned(outcomes.stream().map(Outcome::days).toList()), windowCount);
        List<Row> rows = IntStream.range(0, settings.size())
                .mapToObj(i -> {
                    Outcome outcome = outcomes.get(i);
                    return windows.isEmpty()
                            ? new Row(
                                    settings.get(i),
                                    outcome.figures(),
                                    outcome.figures().total().pnl().doubleValue(),
                                    null)
                            : new Row(
                                    settings.get(i),
                                    outcome.figures(),
                                    profitOn(windows.getLast().inSample(), outcome),
                                    profitOn(windows.getLast().outOfSample(), outcome));
                })
                .sorted(Comparator.comparingDouble(Row::inSample).reversed())
                .toList();
        return new Result(
                rows,
                windows.stream()
                        .map(window -> new Window(
                                settings.get(window.choice()),
                                window.inSample().getLast().date(),
                                window.outOfSample().getFirst().date(),
                                window.outOfSample().getLast().date(),
                                DayResult.profit(window.inSample()),
                                DayResult.profit(window.outOfSample())))
                        .toList(),
                outcomes.stream()
                        .flatMap(outcome -> outcome.assumptions().stream())
                        .distinct()
                        .toList());
    }

    private static double profitOn(List<DayResult> days, Outcome outcome) {
        Set<LocalDate> dates = days.stream().map(DayResult::date).collect(Collectors.toSet());
        return DayResult.profit(outcome.days().stream()
                .filter(day -> dates.contains(day.date()))
                .toList());
    }

    private static List<ObjectNode> combinations(Map<String, List<JsonNode>> grid) {
        List<ObjectNode> settings = List.of(ResultJson.object());
        for (Map.Entry<String, List<JsonNode>> axis : grid.entrySet()) {
            if ((long) settings.size() * axis.getValue().size() > MAX_SETTINGS) {
                throw new BadInputException("A sweep may have " + MAX_SETTINGS + " combinations. Vary fewer values");
            }
            settings = settings.stream()
                    .flatMap(setting -> axis.getValue().stream()
                            .map(value -> setting.deepCopy().<ObjectNode>set(axis.getKey(), value)))
                    .toList();
        }
        return settings;
    }

    private static List<Outcome> runAll(
            StrategyHost host,
            BacktestPlan plan,
            List<Path> data,
            List<ObjectNode> settings,
            Backtester.Listener listener) {
        List<BacktestPlan> plans = settings.stream()
                .map(setting -> plan.withConfig(((ObjectNode) ResultJson.parse(plan.configJson()))
                        .setAll(setting)
                        .toString()))
                .toList();
        plans.forEach(each -> host.describe(plan.strategy()).configure(each.configJson(), ConfigField.Group.BACKTEST));
        int threads = Runtime.getRuntime().availableProcessors();
        BacktestData shared = BacktestData.forSweep(data, plan, threads);
        List<Outcome> outcomes = new ArrayList<>();
        OrderedJobs.run(plans.size(), threads, (index, turn) -> {
            Outcome outcome =
                    runOne(host, plans.get(index), shared, settings.get(index), listenerOf(index, turn, listener));
            turn.inOrder(() -> {
                outcomes.add(outcome);
                listener.progressed((double) outcomes.size() / plans.size());
            });
        });
        return outcomes;
    }

    /** Every run would say the same about the data, so only the first is heard. */
    private static Backtester.Listener listenerOf(int index, OrderedJobs.Turn turn, Backtester.Listener listener) {
        return new Backtester.Listener() {
            @Override
            public void progressed(double fraction) {
                turn.requireWanted();
            }

            @Override
            public void noted(String note) {
                if (index == 0) {
                    listener.noted(note);
                }
            }

            @Override
            public void warned(String warning) {
                if (index == 0) {
                    listener.warned(warning);
                }
            }
        };
    }

    private static Outcome runOne(
            StrategyHost host, BacktestPlan plan, BacktestData data, ObjectNode setting, Backtester.Listener listener) {
        try {
            BacktestResult result = new Backtester(host, line -> {}).run(plan, data, listener);
            List<String> assumptions = new ArrayList<>(result.assumptions());
            if (result.kind() == BacktestResult.Kind.PORTFOLIO) {
                assumptions.add(CONTINUOUS);
            }
            return new Outcome(
                    new Figures(result.total(), result.combinedDrawdown(), result.peakExposure()),
                    result.days(),
                    assumptions,
                    result.missingModels());
        } catch (StrategyCrash crash) {
            throw new StrategyCrash(crash.getMessage() + "\n  with " + setting);
        }
    }
}
