package dev.isobar.api.backtest;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.actors.Json;
import dev.isobar.core.Micros;
import dev.isobar.core.backtest.Preset;
import dev.isobar.core.backtest.RunResult;
import java.util.List;
import java.util.Objects;

/** The runs of one backtest. */
public record BacktestResult(String strategy, Preset preset, long seed, List<Run> runs) {
    /** {@code name} is the event's slug, or the instruments of the price files. */
    public record Run(String name, RunResult result, List<String> assumptions) {}

    public RunResult total() {
        return runs.stream().map(Run::result).reduce(RunResult::plus).orElseThrow();
    }

    public List<String> assumptions() {
        return runs.stream()
                .flatMap(run -> run.assumptions().stream())
                .distinct()
                .toList();
    }

    public ObjectNode toJson() {
        ObjectNode json = figures(
                Json.object()
                        .put("strategy", strategy)
                        .put("preset", preset.word())
                        .put("seed", seed),
                total(),
                assumptions());
        ArrayNode all = json.putArray("runs");
        runs.forEach(run -> figures(all.addObject().put("name", run.name()), run.result(), run.assumptions()));
        return json;
    }

    private static ObjectNode figures(ObjectNode json, RunResult result, List<String> assumptions) {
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
                .put("settled", result.settled())
                .set("state", Json.parse(Objects.requireNonNullElse(result.stateJson(), "null")));
        assumptions.forEach(json.putArray("assumptions")::add);
        return json;
    }
}
