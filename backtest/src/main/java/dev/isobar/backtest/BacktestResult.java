package dev.isobar.backtest;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.backtest.engine.Curve;
import dev.isobar.backtest.engine.DayResult;
import dev.isobar.backtest.engine.RunResult;
import dev.isobar.backtest.engine.Skill;
import dev.isobar.backtest.engine.Statistics;
import dev.isobar.core.Micros;
import dev.isobar.core.backtest.Preset;
import dev.isobar.core.market.Market;
import dev.isobar.core.order.Fill;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The runs of one backtest. */
public record BacktestResult(String strategy, Preset preset, long seed, List<Run> runs) {
    /** {@code name} is the event's slug, or the instruments. */
    public record Run(String name, RunResult result, List<String> assumptions, Details details) {}

    /** {@code chart} is null for currencies. */
    public record Details(
            List<DayResult> days,
            long wins,
            double grossProfit,
            double grossLoss,
            List<Curve.Point<Double>> equity,
            List<Skill> skill,
            @Nullable EventChart chart) {}

    /** An event's prices in cents, a value for each market, and the fills among them. */
    public record EventChart(List<Market> markets, List<Curve.Point<double[]>> prices, List<Fill> fills) {}

    public RunResult total() {
        return runs.stream().map(Run::result).reduce(RunResult::plus).orElseThrow();
    }

    public List<String> assumptions() {
        return runs.stream()
                .flatMap(run -> run.assumptions().stream())
                .distinct()
                .toList();
    }

    public List<DayResult> days() {
        return DayResult.byDate(runs.stream().flatMap(run -> run.details().days().stream()));
    }

    public Statistics statistics() {
        // Weather trades every day of the year, and currencies on weekdays.
        return Statistics.of(days(), runs.getFirst().details().chart() != null ? 365 : 260, seed);
    }

    public Scores scores() {
        return new Scores(
                runs.stream().flatMap(run -> run.details().skill().stream()).toList());
    }

    /** The figures of the whole, without those of each run. */
    public ObjectNode summaryJson() {
        ObjectNode json = figures(ResultJson.object()
                .put("strategy", strategy)
                .put("preset", preset.word())
                .put("seed", seed));
        Statistics statistics = statistics();
        json.put("days", statistics.days())
                .put("sharpe", rounded(statistics.sharpe()))
                .put("sortino", rounded(statistics.sortino()));
        json.putPOJO(
                "pnlInterval",
                statistics.profitLow() == null
                        ? null
                        : Arrays.asList(rounded(statistics.profitLow()), rounded(statistics.profitHigh())));
        return json.set("skill", scores().toJson());
    }

    public ObjectNode toJson() {
        ObjectNode json = summaryJson();
        ArrayNode all = json.putArray("runs");
        runs.forEach(run -> new BacktestResult(strategy, preset, seed, List.of(run))
                .figures(all.addObject().put("name", run.name())));
        return json;
    }

    private ObjectNode figures(ObjectNode json) {
        RunResult result = total();
        json.put("ticks", result.ticks())
                .put("orders", result.orders())
                .put("denied", result.denied())
                .put("fills", result.fills())
                .put("fees", Micros.plain(result.fees()))
                .put("initialCash", Micros.plain(result.initialCash()))
                .put("finalEquity", Micros.plain(result.finalEquity()))
                .put("pnl", Micros.plain(result.pnl()))
                .put("closedTrades", result.closedTrades())
                .put("closedPnl", Micros.plain(result.closedPnl()))
                .put("maxDrawdown", Micros.plain(result.maxDrawdown()))
                .put("returnPct", rounded(returnPct()))
                .put("winRate", rounded(winRate()))
                .put("profitFactor", rounded(profitFactor()))
                .put("settled", result.settled())
                .set("state", ResultJson.parse(Objects.requireNonNullElse(result.stateJson(), "null")));
        assumptions().forEach(json.putArray("assumptions")::add);
        return json;
    }

    double returnPct() {
        return 100 * total().pnl().doubleValue() / total().initialCash().doubleValue();
    }

    @Nullable
    Double winRate() {
        return total().closedTrades() == 0 ? null : sum(details -> (double) details.wins()) / total().closedTrades();
    }

    @Nullable
    Double profitFactor() {
        return sum(Details::grossLoss) == 0 ? null : sum(Details::grossProfit) / sum(Details::grossLoss);
    }

    private double sum(ToDoubleFunction<Details> figure) {
        return runs.stream().map(Run::details).mapToDouble(figure).sum();
    }

    /** To four decimals, since an estimate is no more exact than that. */
    public static @Nullable BigDecimal rounded(@Nullable Double estimate) {
        return estimate == null || !Double.isFinite(estimate)
                ? null
                : Micros.plain(BigDecimal.valueOf(estimate).setScale(4, RoundingMode.HALF_EVEN));
    }
}
