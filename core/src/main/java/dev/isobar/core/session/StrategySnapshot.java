package dev.isobar.core.session;

import org.jspecify.annotations.Nullable;

/** What a strategy last said about itself, each part as JSON: {@code checkpoint()}, {@code localStorage} and {@code getState()}. */
public record StrategySnapshot(
        @Nullable String checkpointJson,
        @Nullable String storageJson,
        @Nullable String stateJson) {
    public static final StrategySnapshot BLANK = new StrategySnapshot(null, null, null);

    /** The size of what a restarted strategy gets back. */
    int restoredChars() {
        return (checkpointJson == null ? 0 : checkpointJson.length())
                + (storageJson == null ? 0 : storageJson.length());
    }
}
