package dev.isobar.core.strategy;

import dev.isobar.core.weather.WeatherModelKind;
import org.jspecify.annotations.Nullable;

/** What a strategy can see and do during a turn. Intents take effect when the turn ends, and not if it crashes. */
public interface StrategyOps {
    void log(LogLevel level, String message);

    /** The host allows this during {@code onInit} only. */
    void declare(Manifest manifest);

    /** Returns the id that the {@link Reply} will carry. */
    long fetch(FetchRequest request);

    /** Gives a fetch up. Returns whether it had left, so that a {@link Reply} is still to come. */
    default boolean abortFetch(long requestId) {
        return true;
    }

    /** A draw that the session has not made before, unless it is repeating a callback. Null outside a session. */
    default @Nullable RandomDraw nextDraw() {
        return null;
    }

    /** {@code localStorage} as it was last saved, or null. */
    @Nullable
    String savedStorageJson();

    boolean backfilling();

    /** How far the strategy's clock is behind the session's, for a callback that shows it the past. */
    default long clockLagMs() {
        return 0;
    }

    /** The weather model that the session started with, or null if it has yet to use one. */
    default @Nullable WeatherModelKind keptWeatherModel() {
        return null;
    }

    PredictionOps predictions();

    FxOps fx();

    /** Returns the id that the {@link Reply} will carry. */
    long ask(FxCall call);
}
