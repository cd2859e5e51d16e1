package dev.isobar.core.strategy;

import dev.isobar.core.Text;

/**
 * A strategy threw, or broke a limit. The message is for its author: the first line gives the cause and
 * {@code file.ts:line}, and any further lines are the TypeScript stack.
 */
public final class StrategyCrash extends RuntimeException {
    public StrategyCrash(String message) {
        super(Text.wellFormed(message), null, false, false);
    }
}
