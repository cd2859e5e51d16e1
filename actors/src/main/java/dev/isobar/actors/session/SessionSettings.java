package dev.isobar.actors.session;

import com.typesafe.config.Config;
import dev.isobar.core.backtest.Preset;
import dev.isobar.core.bracket.FillModel;
import dev.isobar.core.fx.FxFillModel;
import java.time.Duration;

/** The keys under {@code isobar.sessions}; conf/isobar.conf explains each. */
public record SessionSettings(
        Duration checkpointInterval,
        Duration equityInterval,
        Duration restartBackoff,
        Duration storeRetry,
        FillModel paperFills,
        FxFillModel paperFxFills,
        Duration maxPriceAge) {
    public static SessionSettings from(Config root) {
        Config config = root.getConfig("isobar.sessions");
        Preset preset = Preset.named(config.getString("paper-preset"));
        return new SessionSettings(
                config.getDuration("checkpoint-interval"),
                config.getDuration("equity-interval"),
                config.getDuration("restart-backoff"),
                config.getDuration("store-retry"),
                preset.fills(),
                preset.fxFills(),
                root.getDuration("isobar.feeds.oanda.max-price-age"));
    }

    /** A scenario's crashes are restarted at once. */
    public SessionSettings forScenario(FillModel fills) {
        return new SessionSettings(
                checkpointInterval, equityInterval, Duration.ofMillis(1), storeRetry, fills, paperFxFills, maxPriceAge);
    }
}
