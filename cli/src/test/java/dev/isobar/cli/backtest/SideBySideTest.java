package dev.isobar.cli.backtest;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.typesafe.config.ConfigFactory;
import dev.isobar.api.harness.TestVenues;
import dev.isobar.backtest.BacktestPlan;
import dev.isobar.backtest.BacktestResult;
import dev.isobar.backtest.Backtester;
import dev.isobar.backtest.FxPlan;
import dev.isobar.backtest.JournalLine;
import dev.isobar.backtest.Report;
import dev.isobar.cli.harness.Cli;
import dev.isobar.core.backtest.Preset;
import dev.isobar.core.market.MarkSpread;
import dev.isobar.core.risk.Limits;
import dev.isobar.core.session.SessionEvent;
import dev.isobar.core.strategy.StrategyCrash;
import dev.isobar.host.CompiledStrategy;
import dev.isobar.host.HostSettings;
import dev.isobar.host.StrategyCompiler;
import dev.isobar.host.StrategyFile;
import dev.isobar.host.StrategyHost;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Running recordings side by side, and sharing them in a sweep, changes no result. */
class SideBySideTest {
    private static final HostSettings SETTINGS = HostSettings.from(
            ConfigFactory.parseString("isobar.strategies.limits { cpu-per-callback = 30s, cpu-at-start = 30s }"));

    /** Its config chooses the weather model, and it logs and trades by what that says. */
    private static final Path STRATEGY = TestVenues.strategies().resolve("forecast-follower.ts");

    @TempDir
    Path folder;

    @BeforeEach
    void record() throws IOException {
        for (int day = 1; day <= 12; day++) {
            int noon = 24 * day - 12;
            SampleRecording recording = SampleRecording.temperature("oslo", "high", day);
            // The earlier a day, the longer it takes.
            for (int book = 0; book < 600 / day; book++) {
                recording.book(noon - 6, "a", 30 + book % 9, 40 + book % 9);
            }
            recording
                    .forecast(noon - 5, 9 + day % 4)
                    .forecast(noon - 5, 11 + day % 3)
                    .book(noon, "a", 48, 50);
            recording.wonBy(noon + 12, day % 3 == 0 ? "b" : "a").writeTo(folder, "day%02d".formatted(day));
        }
    }

    /** All that the backtest says, in order. */
    private List<String> backtest(int threads, String configJson) {
        List<String> said = new ArrayList<>();
        CompiledStrategy code = new StrategyCompiler(SETTINGS, Path.of("target/test-cache"))
                .compile(new StrategyFile("follower", 1, StrategyFile.Tier.PATH, STRATEGY, STRATEGY.getParent()));
        BacktestPlan plan = new BacktestPlan(
                code,
                configJson,
                BigDecimal.valueOf(1000),
                Limits.NONE,
                Preset.REALISTIC,
                1,
                MarkSpread.DEFAULT,
                false,
                FxPlan.DEFAULTS);
        try (StrategyHost host = new StrategyHost(SETTINGS)) {
            Report report = new Report();
            Consumer<JournalLine> journal = line -> {
                report.add(line);
                said.add(line.toString());
            };
            BacktestResult result = new Backtester(host, journal, threads)
                    .run(plan, List.of(folder), new Backtester.Listener() {
                        @Override
                        public void warned(String warning) {
                            said.add(warning);
                        }

                        @Override
                        public void logged(SessionEvent.Logged line) {
                            said.add(line.toString());
                        }
                    });
            said.add(result.toJson().toString());
            said.add(report.render(result));
        } catch (StrategyCrash crash) {
            said.add(crash.getMessage());
        }
        return said;
    }

    @Test
    void fourThreadsSayTheSameAsOneInTheSameOrder() {
        List<String> alone = backtest(1, "{}");

        assertThat(alone).filteredOn(line -> line.startsWith("JournalLine")).hasSizeGreaterThan(5);
        assertThat(backtest(4, "{}")).isEqualTo(alone);
    }

    @Test
    void theCrashThatIsReportedIsThatOfTheFirstRecordingToCrash() {
        List<String> alone = backtest(1, "{\"crashFrom\":\"2026-01-03\"}");

        assertThat(alone.getLast()).contains("crashed on 2026-01-03", "day03");
        assertThat(backtest(4, "{\"crashFrom\":\"2026-01-03\"}")).isEqualTo(alone);
    }

    @ParameterizedTest
    @ValueSource(strings = {"forecast-follower.ts", "forecast-portfolio.ts"})
    void eachRowOfASweepIsWhatItsOwnBacktestGives(String name) {
        Path strategy = TestVenues.strategies().resolve(name);

        JsonNode rows = Cli.run(
                        "sweep",
                        strategy,
                        folder,
                        "--vary",
                        "model=dressed,calibrated",
                        "--vary",
                        "bias=true,false",
                        "--json")
                .json()
                .get("results");

        assertThat(rows).hasSize(4).allSatisfy(row -> {
            JsonNode alone = Cli.run(
                            "backtest",
                            strategy,
                            folder,
                            "--json",
                            "--set",
                            "model=" + row.at("/config/model").asText(),
                            "--set",
                            "bias=" + row.at("/config/bias").asText())
                    .json();
            assertThat(List.of("pnl", "fills", "combinedDrawdown", "peakExposure"))
                    .allSatisfy(figure ->
                            assertThat(row.get(figure)).as(figure).isNotNull().isEqualTo(alone.get(figure)));
        });
        assertThat(rows.valueStream().map(row -> row.get("pnl")).distinct()).hasSizeGreaterThan(2);
    }
}
