package dev.isobar.actors.settings;

import com.typesafe.config.Config;
import dev.isobar.core.backtest.Preset;
import dev.isobar.core.bracket.FillModel;
import dev.isobar.core.fx.FxFillModel;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Collectors;

/** The keys under {@code isobar.sessions}; conf/isobar.conf explains each. */
public record SessionSettings(
        Duration checkpointInterval,
        Duration equityInterval,
        Duration restartBackoff,
        Duration storeRetry,
        Duration inputRetention,
        FillModel paperFills,
        FxFillModel paperFxFills,
        Duration maxPriceAge,
        Cpu cpu,
        Signals signals) {
    /** {@code share} is in cores. */
    public record Cpu(double share, Duration burst) {}

    public record Signals(int perSecond, int burst, int maxWaiting) {}

    public static SessionSettings from(Config root) {
        Config config = root.getConfig("isobar.sessions");
        Preset preset = Preset.named(config.getString("paper-preset"))
                .with(config.getObject("paper-fills").unwrapped().entrySet().stream()
                        .collect(Collectors.toMap(Map.Entry::getKey, setting -> String.valueOf(setting.getValue()))));
        return new SessionSettings(
                config.getDuration("checkpoint-interval"),
                config.getDuration("equity-interval"),
                config.getDuration("restart-backoff"),
                config.getDuration("store-retry"),
                config.getDuration("input-retention"),
                preset.fills(),
                preset.fxFills(),
                root.getDuration("isobar.feeds.oanda.max-price-age"),
                new Cpu(config.getDouble("cpu.share"), config.getDuration("cpu.burst")),
                new Signals(
                        config.getInt("signals.per-second"),
                        config.getInt("signals.burst"),
                        config.getInt("signals.max-waiting")));
    }

    /** A scenario's crashes are restarted at once, and it is never throttled. */
    public SessionSettings forScenario(Preset preset) {
        return new SessionSettings(
                checkpointInterval,
                equityInterval,
                Duration.ofMillis(1),
                storeRetry,
                inputRetention,
                preset.fills(),
                preset.fxFills(),
                maxPriceAge,
                new Cpu(1, Duration.ofDays(1)),
                new Signals(signals.perSecond(), Integer.MAX_VALUE, signals.maxWaiting()));
    }
}
