package dev.isobar.actors.session;

import com.typesafe.config.Config;
import dev.isobar.core.backtest.Preset;
import dev.isobar.core.bracket.FillModel;
import java.time.Duration;

/** The keys under {@code isobar.sessions}; conf/isobar.conf explains each. */
public record SessionSettings(
        Duration checkpointInterval,
        Duration equityInterval,
        Duration restartBackoff,
        Duration storeRetry,
        FillModel paperFills) {
    public static SessionSettings from(Config root) {
        Config config = root.getConfig("isobar.sessions");
        return new SessionSettings(
                config.getDuration("checkpoint-interval"),
                config.getDuration("equity-interval"),
                config.getDuration("restart-backoff"),
                config.getDuration("store-retry"),
                Preset.named(config.getString("paper-preset")).fills());
    }

    /** A scenario's crashes are restarted at once. */
    public SessionSettings forScenario(FillModel fills) {
        return new SessionSettings(checkpointInterval, equityInterval, Duration.ofMillis(1), storeRetry, fills);
    }
}
