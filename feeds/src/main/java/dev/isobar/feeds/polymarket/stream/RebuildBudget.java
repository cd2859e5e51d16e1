package dev.isobar.feeds.polymarket.stream;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides which gaps in one event's numbering get a rebuild. The venue's rule is only partly known, and under another
 * rule than ours every change would look like a gap. So each book may be rebuilt once, a few more rebuilds are shared
 * among them, and after that gaps wait until the numbers have run unbroken for a while.
 */
final class RebuildBudget {
    private static final Logger LOG = LoggerFactory.getLogger(RebuildBudget.class);
    private static final int SPARE_REBUILDS = 3;
    private static final int UNBROKEN_CHANGES = 20;
    private static final long FIRST_UNBROKEN_MS = 60_000;
    private static final long LONGEST_UNBROKEN_MS = 3_600_000;

    private final Set<String> rebuilt = new HashSet<>();
    private final Set<String> waiting = new LinkedHashSet<>();
    private int spare = SPARE_REBUILDS;
    private boolean heldBack;
    private long unbrokenChanges;
    private long lastGapMs;
    private long unbrokenMsNeeded = FIRST_UNBROKEN_MS;

    /** Whether the market's book is to be rebuilt now. */
    boolean gap(String marketId, long nowMs) {
        unbrokenChanges = 0;
        lastGapMs = nowMs;
        if (spare > 0) {
            spare -= rebuilt.add(marketId) ? 0 : 1;
            return true;
        }
        if (!heldBack) {
            LOG.warn("Market {}: epoch and seq keep breaking, so its event's gaps wait for them to settle", marketId);
        }
        heldBack = true;
        waiting.add(marketId);
        return false;
    }

    /** Notes a change that came in order. Returns the markets whose gaps have waited, and are now due a rebuild. */
    List<String> inOrder(long nowMs) {
        if (++unbrokenChanges < UNBROKEN_CHANGES || nowMs - lastGapMs < unbrokenMsNeeded) {
            return List.of();
        }
        if (heldBack) {
            unbrokenMsNeeded = Math.min(2 * unbrokenMsNeeded, LONGEST_UNBROKEN_MS);
        }
        List<String> due = List.copyOf(waiting);
        waiting.clear();
        rebuilt.clear();
        spare = SPARE_REBUILDS;
        heldBack = false;
        return due;
    }

    /** A snapshot has made up for whatever the market's book missed. */
    void replaced(String marketId) {
        waiting.remove(marketId);
    }

    /** A rebuild that takes a new socket makes every book stale, so it counts as a further one. */
    void tookSocket() {
        spare = Math.max(0, spare - 1);
    }
}
