package dev.isobar.bench;

import dev.isobar.actors.settings.Settings;
import dev.isobar.backtest.engine.Backtest;
import dev.isobar.backtest.engine.RunResult;
import dev.isobar.core.backtest.Preset;
import dev.isobar.core.fx.FxDesk;
import dev.isobar.core.fx.FxSetup;
import dev.isobar.core.market.Granularity;
import dev.isobar.core.market.Quote;
import dev.isobar.core.risk.Limits;
import dev.isobar.core.session.Batch;
import dev.isobar.core.session.Input;
import dev.isobar.core.session.Program;
import dev.isobar.host.HostSettings;
import dev.isobar.host.StrategyHost;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Five million ticks through a warm backtest. Both sides compute their prices, so neither reads a file. */
public final class FxBenchmark {
    private static final int TICKS = 5_000_000;
    private static final int RUNS = 6;
    private static final long POINT_NANOS = 10_000;

    private FxBenchmark() {}

    /** In a process of its own, since the launcher gives a backtest another collector than a server. */
    static void report() {
        ProcessBuilder child =
                new ProcessBuilder(Settings.home().resolve("isobar").toString(), "backtest");
        child.environment().put("ISOBAR_MAIN", FxBenchmark.class.getName());
        System.out.println(Tools.output(child));
    }

    public static void main(String[] unused) {
        String[] node = Tools.output(
                        "node", Tools.RESOURCES.resolve("baselines/node-fx.mjs").toString())
                .split(" ", -1);
        try (StrategyHost host = new StrategyHost(HostSettings.defaults())) {
            Program program = Tools.program(host, "ema-cross.mjs");
            double[] seconds = IntStream.range(0, RUNS)
                    .mapToDouble(run -> Tools.seconds(() -> backtest(program, Long.parseLong(node[1]))))
                    .toArray();
            System.out.printf(Locale.ROOT, "the first run, cold, took %.0f s%n", seconds[0]);
            Tools.compare(
                    "FX ticks a second",
                    TICKS / DoubleStream.of(seconds).min().orElseThrow(),
                    "Node",
                    Double.parseDouble(node[0]));
        }
    }

    private static void backtest(Program program, long ordersInNode) {
        BigDecimal cash = BigDecimal.valueOf(1000);
        FxSetup setup = new FxSetup(
                "USD",
                cash,
                Granularity.D.lengthMs(),
                Set.of("EUR_USD"),
                new FxSetup.Simulated(Preset.IDEAL.fxFills(), FxSetup.Simulated.DEFAULT_MARGIN_RATE, Map.of(), 1));
        int[] next = {0};
        RunResult result = Backtest.run(
                program,
                FxDesk.factory(setup),
                cash,
                Limits.NONE,
                0,
                () -> next[0] == TICKS ? null : tick(next[0]++),
                (nowMs, events, engine) -> {});
        if (result.ticks() != TICKS || result.orders() != ordersInNode) {
            throw new IllegalStateException(
                    "Node placed " + ordersInNode + " orders, so the two did not do the same work: " + result);
        }
    }

    private static Batch tick(int n) {
        long bidPoints = 110_000L + Math.abs(n % 20_000 - 10_000) / 20 + n % 7;
        return new Batch(
                100L * n,
                List.of(new Input.Quoted(
                        new Quote("EUR_USD", 100L * n, bidPoints * POINT_NANOS, (bidPoints + 10) * POINT_NANOS, true),
                        null)));
    }
}
