package dev.isobar.bench;

import dev.isobar.actors.Settings;
import dev.isobar.api.StrategyCatalog;
import dev.isobar.api.auth.Caller;
import dev.isobar.api.sessions.SessionRequest;
import dev.isobar.core.Micros;
import dev.isobar.core.bracket.BracketDesk;
import dev.isobar.core.bracket.FillModel;
import dev.isobar.core.market.Book;
import dev.isobar.core.market.Level;
import dev.isobar.core.market.TemperatureEvent;
import dev.isobar.core.risk.Limits;
import dev.isobar.core.session.Input;
import dev.isobar.core.session.Program;
import dev.isobar.core.session.SessionEngine;
import dev.isobar.core.session.SessionEvent;
import dev.isobar.core.session.SessionRules;
import dev.isobar.core.session.SessionStatus;
import dev.isobar.host.CompiledStrategy;
import dev.isobar.host.HostSettings;
import dev.isobar.host.StrategyHost;
import dev.isobar.simulator.SyntheticDay;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** One book tick through the engine and the host. The baseline is the same step with no strategy to call. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 10, time = 2)
@Measurement(iterations = 5, time = 2)
@Fork(1)
public class TickBenchmark {
    private static final int DISTINCT_BOOKS = 1 << 10;

    private final TemperatureEvent event =
            SyntheticDay.generate("london", LocalDate.of(2026, 6, 1), 1).event();
    private final StrategyHost host = new StrategyHost(HostSettings.defaults());
    private final SessionEngine trading = engine();
    private final SessionEngine idle = engine();
    private final List<List<Input>> ticks =
            IntStream.range(0, DISTINCT_BOOKS).mapToObj(this::tick).toList();
    private long nowMs;

    public TickBenchmark() {
        trading.step(0, List.of(new Input.Start()));
    }

    private SessionEngine engine() {
        CompiledStrategy code = new StrategyCatalog(
                        Settings.local(), Settings.home(), Settings.home().resolve("bench/target/cache"))
                .compile(
                        Settings.home()
                                .resolve("bench/src/main/resources/strategies/sum-asks.ts")
                                .toString(),
                        Caller.FIRST_USER);
        BigDecimal cash = SessionRequest.DEFAULT_CASH;
        return new SessionEngine(
                new SessionRules(cash, Limits.NONE, null, true),
                new Program(code.sha256(), "{}", host.loader(code, 1)),
                BracketDesk.simulated(event, cash, FillModel.REALISTIC),
                null);
    }

    private List<Input> tick(int n) {
        long bid = (5 + n % 7) * Micros.CENT;
        return List.of(new Input.BookChanged(
                n % event.markets().size(),
                Book.of(
                        n,
                        List.of(new Level(bid, Micros.of(100))),
                        List.of(new Level(bid + Micros.CENT, Micros.of(100))),
                        n)));
    }

    @Benchmark
    public List<SessionEvent> engineAndHost() {
        return step(trading);
    }

    @Benchmark
    public List<SessionEvent> engineAlone() {
        return step(idle);
    }

    private List<SessionEvent> step(SessionEngine engine) {
        nowMs++;
        return engine.step(nowMs, ticks.get((int) (nowMs % DISTINCT_BOOKS)));
    }

    @TearDown
    public void close() {
        if (trading.status() != SessionStatus.RUNNING) {
            throw new IllegalStateException("The strategy crashed, so the figure is void: "
                    + trading.lifecycle().error());
        }
        host.close();
    }

    static void report() throws RunnerException {
        var options = new OptionsBuilder()
                .include(TickBenchmark.class.getName())
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT)
                .build();
        for (var result : new org.openjdk.jmh.runner.Runner(options).run()) {
            System.out.printf(
                    Locale.ROOT,
                    "%-15s %8.0f ± %.0f ns%n",
                    result.getPrimaryResult().getLabel(),
                    result.getPrimaryResult().getScore(),
                    result.getPrimaryResult().getScoreError());
        }
    }
}
