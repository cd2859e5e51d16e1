package dev.isobar.backtest;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.ConfigFactory;
import dev.isobar.backtest.engine.Backtest;
import dev.isobar.core.BadInputException;
import dev.isobar.core.backtest.Preset;
import dev.isobar.core.fx.FxDesk;
import dev.isobar.core.fx.FxSetup;
import dev.isobar.core.market.Granularity;
import dev.isobar.core.risk.Limits;
import dev.isobar.core.session.Program;
import dev.isobar.core.strategy.StrategyCrash;
import dev.isobar.feeds.prices.PriceData;
import dev.isobar.feeds.prices.PriceOptions;
import dev.isobar.host.CompiledStrategy;
import dev.isobar.host.HostSettings;
import dev.isobar.host.StrategyCompiler;
import dev.isobar.host.StrategyFile;
import dev.isobar.host.StrategyHost;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Reading prices ahead and metering ticks by batch change nothing that a run does or says. */
class BatchedTicksTest {
    private static final Path FILE =
            Path.of("src/test/resources/strategies/awkward.ts").toAbsolutePath();
    private static final BigDecimal CASH = BigDecimal.valueOf(1000);
    private static final StrategyHost BATCHED = new StrategyHost(settings("cpu-per-callback = 30s"));

    /** Under so low a limit, every tick is metered by itself. */
    private static final StrategyHost EXACT =
            new StrategyHost(settings("cpu-per-callback = 30s, allocation-per-callback = 200M"));

    private static final CompiledStrategy AWKWARD = new StrategyCompiler(settings(""), Path.of("target/test-cache"))
            .compile(new StrategyFile("awkward", 1, StrategyFile.Tier.PATH, FILE, FILE.getParent()));

    @TempDir
    Path folder;

    private static HostSettings settings(String limits) {
        return HostSettings.from(
                ConfigFactory.parseString("isobar.strategies.limits { cpu-at-start = 30s\n" + limits + " }"));
    }

    @AfterAll
    static void closeHosts() {
        BATCHED.close();
        EXACT.close();
    }

    /** A random walk with a few jumps, empty rows and repeated times. {@code badRow} cannot be read. */
    private Path syntheticTicks(long seed, int rows, int badRow) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        StringBuilder csv = new StringBuilder("time,bid,ask\n");
        long timeMs = 1_704_153_600_000L;
        long points = 110_000;
        for (int row = 0; row < rows; row++) {
            timeMs += 400L * random.nextInt(4);
            points += random.nextInt(500) == 0 ? -2_000 : random.nextInt(-9, 12);
            String prices = BigDecimal.valueOf(points, 5) + "," + BigDecimal.valueOf(points + 10, 5);
            csv.append(timeMs + "," + (row == badRow ? "x,y" : row % 900 == 899 ? "," : prices) + "\n");
        }
        return Files.writeString(folder.resolve("synthetic-EURUSD.csv"), csv);
    }

    /** Every step, warning and error, in order, and then the result. */
    private static List<String> run(StrategyHost host, boolean readsAhead, Path file, long seed, String configJson) {
        List<String> said = new ArrayList<>();
        ReadAhead ahead = new ReadAhead();
        try (PriceData prices = PriceData.open(
                        List.of(file), PriceOptions.DEFAULTS, warning -> ahead.inTurn(() -> said.add(warning)));
                ahead) {
            Preset preset =
                    List.of(Preset.IDEAL, Preset.REALISTIC, Preset.WORST_CASE).get((int) (seed % 3));
            FxSetup setup = new FxSetup(
                    "USD",
                    CASH,
                    Granularity.D.lengthMs(),
                    prices.instruments(),
                    new FxSetup.Simulated(preset.fxFills(), FxSetup.Simulated.DEFAULT_MARGIN_RATE, Map.of(), seed));
            said.add(Backtest.run(
                            new Program("awkward", configJson, host.loader(AWKWARD, seed)),
                            FxDesk.factory(setup),
                            CASH,
                            Limits.NONE,
                            prices.nextTimeMs(),
                            readsAhead ? ahead.start(prices) : prices,
                            (nowMs, events, engine) ->
                                    said.add(nowMs + " " + engine.desk().equityMicros() + " " + events))
                    .toString());
        } catch (StrategyCrash | BadInputException e) {
            said.add(e.getMessage());
        }
        return said;
    }

    @Test
    void anAwkwardStrategyRunsAsItDoesTickByTick() throws IOException {
        StringBuilder all = new StringBuilder();
        for (long seed = 0; seed < 12; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            int rows = random.nextInt(2_000, 5_000);
            // Some files are bad, some strategies throw, and some do so just before the bad row.
            int badRow = seed % 4 < 2 ? -1 : random.nextInt(1_000, rows);
            int throwsAt = seed % 2 == 0 ? 0 : (badRow < 0 ? rows : badRow) - random.nextInt(20, 400);
            Path file = syntheticTicks(seed, rows, badRow);
            String config = "{\"rarity\":%d,\"at\":%d}".formatted(random.nextInt(5, 60), throwsAt);

            List<String> batched = run(BATCHED, true, file, seed, config);

            assertThat(batched).as("seed %d", seed).isEqualTo(run(EXACT, false, file, seed, config));
            batched.forEach(all::append);
        }
        assertThat(List.of(
                        "margin close-out",
                        "stopLoss",
                        "timer",
                        "job",
                        "awkward.ts:",
                        "\"x\"",
                        "Rows without prices",
                        "RunResult"))
                .allSatisfy(happened ->
                        assertThat(all.indexOf(happened)).as(happened).isNotNegative());
    }

    @ParameterizedTest
    @CsvSource({"spin, 1s, cpu-per-callback", "hog, 30s, allocation-per-callback", "hoard, 30s, retained-memory"})
    void aRunawayAmongLightTicksIsStopped(String how, String cpu, String limit) throws IOException {
        try (StrategyHost host = new StrategyHost(settings("cpu-per-callback = " + cpu))) {
            String config = "{\"rarity\":1e9,\"at\":700,\"how\":\"" + how + "\"}";

            assertThat(run(host, true, syntheticTicks(1, 5_000, -1), 1, config).getLast())
                    .contains(limit, "onTick");
        }
    }

    @Test
    void ticksThatPassTheLimitOnlyTogetherAreNotStopped() throws IOException {
        // 4 MB each, which is twice the limit in one batch.
        String config = "{\"rarity\":1e9,\"at\":700,\"how\":\"churn\"}";

        assertThat(run(BATCHED, true, syntheticTicks(1, 1_100, -1), 1, config).getLast())
                .startsWith("RunResult");
    }
}
