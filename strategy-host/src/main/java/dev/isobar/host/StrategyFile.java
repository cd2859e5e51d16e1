package dev.isobar.host;

import java.nio.file.Path;

/**
 * Where a strategy's source is.
 *
 * @param version the N of {@code name/vN.ts}; a plain {@code name.ts} is version 1
 * @param root the folder that its imports may not leave
 */
public record StrategyFile(String id, int version, Tier tier, Path path, Path root) {
    /** In the order of lookup. */
    public enum Tier {
        /** Named by its path on the command line. */
        PATH,
        USER,
        SHARED,
        BUILT_IN
    }

    /** The name that finds exactly this version. */
    public String ref() {
        return id + "@v" + version;
    }
}
