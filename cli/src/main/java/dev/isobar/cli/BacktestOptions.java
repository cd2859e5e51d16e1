package dev.isobar.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.actors.Json;
import dev.isobar.api.http.Fields;
import dev.isobar.api.http.Problem;
import dev.isobar.api.sessions.SessionRequest;
import dev.isobar.api.strategies.StrategyCatalog;
import dev.isobar.backtest.BacktestPlan;
import dev.isobar.backtest.DateRange;
import dev.isobar.core.BadInputException;
import dev.isobar.core.Micros;
import dev.isobar.core.backtest.Preset;
import dev.isobar.core.market.MarkSpread;
import dev.isobar.core.risk.Limits;
import dev.isobar.feeds.signals.SignalFile;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments that describe a backtest. */
final class BacktestOptions {
    private static final BigDecimal MAX_AMOUNT = BigDecimal.valueOf(1_000_000_000_000L);

    @Parameters(index = "0", paramLabel = "STRATEGY", description = "A path, or an id such as name or name@v1.")
    private String strategy;

    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "DATA",
            description = "Recordings or price files, or folders of them.")
    private List<Path> data;

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "A config value. Numbers, true, false and JSON keep their type.")
    private Map<String, String> config = new LinkedHashMap<>();

    @Option(
            names = "--cash",
            paramLabel = "N",
            description = "The cash that each run starts with. A portfolio is one run (default: 1000).")
    private BigDecimal cash = SessionRequest.DEFAULT_CASH;

    @Option(
            names = "--from",
            paramLabel = "DAY",
            description = "The first day to trade, in UTC, such as 2024-01-31. Earlier prices only feed getCandles.")
    private @Nullable String from;

    @Option(
            names = "--to",
            paramLabel = "DAY",
            description = "The last day to trade. Recordings are chosen by their event's date.")
    private @Nullable String to;

    @Option(names = "--preset", paramLabel = "NAME", description = "ideal, realistic (default) or worst-case.")
    private String preset = Preset.REALISTIC.word();

    @Option(names = "--seed", paramLabel = "N", description = "Seeds everything random (default: 1).")
    private long seed = 1;

    @Option(
            names = "--spread-cents",
            paramLabel = "N",
            description = "The spread of a book made from a mark (default: 2).")
    private BigDecimal spreadCents = Micros.toCents(MarkSpread.DEFAULT.spreadMicros());

    @Option(names = "--depth", paramLabel = "N", description = "The shares on each side of such a book (default: 100).")
    private BigDecimal depth = Micros.toDecimal(MarkSpread.DEFAULT.depthMicros());

    @Option(
            names = "--fill",
            paramLabel = "KEY=VALUE",
            description =
                    "Replaces a setting of the preset: latencyMs, cancelLatencyMs, queuePosition, minBuyUsd, spreadFactor, slippageCents, slippagePips, timeOfDay or candleRange.")
    private Map<String, String> fillSettings = new LinkedHashMap<>();

    @Option(
            names = "--limit",
            paramLabel = "KEY=VALUE",
            description =
                    "A risk limit, as a session has: maxOrderUsd, maxExposureUsd, maxEventExposureUsd, maxLossUsd, maxDailyLossUsd, maxOpenOrders or maxOrdersPerMinute.")
    private Map<String, String> limits = new LinkedHashMap<>();

    @Option(
            names = "--bias",
            description = "Corrects each forecast by its model's errors on days that had already settled.")
    private boolean bias;

    @Option(
            names = "--signals",
            paramLabel = "NAME=FILE",
            description =
                    "Your own data for onSignal: CSV or JSON Lines with a time, which is when each row became known.")
    private List<String> signals = new ArrayList<>();

    @Mixin
    private UserOption user;

    @Mixin
    private FxOptions fx = new FxOptions();

    String user() {
        return user.name();
    }

    String strategy() {
        return strategy;
    }

    List<Path> data() {
        return data;
    }

    List<SignalFile.Named> signals() {
        return signals.stream().map(BacktestOptions::signalFile).toList();
    }

    /** Some shells leave a tilde after an equals sign as it is. */
    private static SignalFile.Named signalFile(String argument) {
        String[] parts = argument.split("=", 2);
        if (parts.length < 2 || parts[0].isBlank() || parts[1].isEmpty()) {
            throw new BadInputException(
                    "--signals needs NAME=FILE, such as model=forecasts.csv, not \"" + argument + "\"");
        }
        return new SignalFile.Named(
                parts[0],
                parts[1].startsWith("~/")
                        ? Path.of(System.getProperty("user.home"), parts[1].substring(2))
                        : Path.of(parts[1]));
    }

    BacktestPlan plan(StrategyCatalog strategies) {
        BigDecimal cent = new BigDecimal("0.01");
        MarkSpread marks = new MarkSpread(
                Micros.ofCents(
                        Arguments.inRange("--spread-cents", spreadCents, BigDecimal.ZERO, BigDecimal.valueOf(100))),
                Micros.of(Arguments.inRange("--depth", depth, cent, MAX_AMOUNT)));
        BigDecimal exactCash = Micros.toDecimal(Micros.of(Arguments.inRange("--cash", cash, cent, MAX_AMOUNT)));
        Preset fills = Preset.named(preset).with(fillSettings);

        return new BacktestPlan(
                        strategies.compile(strategy, user.name()),
                        object(config).toString(),
                        exactCash,
                        limits(),
                        fills,
                        seed,
                        marks,
                        bias,
                        fx.plan())
                .within(new DateRange(DateRange.day("--from", from), DateRange.day("--to", to)))
                .withSignals(signals());
    }

    private Limits limits() {
        try {
            return SessionRequest.limits(new Fields(Json.object().set("limits", object(limits)), "", "limits"));
        } catch (Problem refused) {
            throw new BadInputException("--limit: " + refused.getMessage(), refused);
        }
    }

    private static ObjectNode object(Map<String, String> texts) {
        ObjectNode values = Json.object();
        texts.forEach((key, text) -> values.set(key, Arguments.configValue(text)));
        return values;
    }
}
