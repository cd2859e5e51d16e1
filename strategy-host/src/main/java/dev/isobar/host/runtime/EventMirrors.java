package dev.isobar.host.runtime;

import static java.util.Objects.requireNonNull;

import dev.isobar.core.market.Event;
import dev.isobar.core.strategy.EventView;
import dev.isobar.core.strategy.PredictionOps;
import dev.isobar.core.strategy.StrategyOps;
import dev.isobar.host.sandbox.Sandbox;
import dev.isobar.host.sandbox.SharedNumbers;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.graalvm.polyglot.Value;
import org.jspecify.annotations.Nullable;

/** The events that a script has been shown and that are still open, and the one that its last callback was about. */
final class EventMirrors {
    private final StrategyOps ops;
    private final Map<String, EventMirror> open = LinkedHashMap.newLinkedHashMap(1);
    private final Map<Integer, EventMirror> byHandle = HashMap.newHashMap(1);
    private final BitSet slots = new BitSet(1);
    private final Consumer<String> refreshOne = this::refresh;
    private @Nullable EventMirror current;
    private long revision = PredictionOps.NO_REVISION;
    private int lastHandle;

    /** What the global {@code books} reads: the current event's. One array for all lets the compiler treat it as a constant. */
    private @Nullable SharedNumbers currentBooks;

    private boolean anyHasOwnBooks;

    EventMirrors(StrategyOps ops) {
        this.ops = ops;
    }

    /** Makes an event the current one. If the session has no such event, the current one stays. */
    @SuppressWarnings(
            "ReferenceEquality") // Only a short cut. Two events' slugs are long and much alike, so slow to compare.
    void turnTo(@Nullable String slug) {
        if (slug == null || (current != null && current.slug == slug)) {
            return;
        }
        EventMirror next = open.get(slug);
        if (next == null) {
            if (current != null && current.slug.equals(slug)) {
                return;
            }
            EventView view = ops.predictions().event(slug);
            if (view == null) {
                return;
            }
            next = new EventMirror(++lastHandle, slots.nextClearBit(0), view);
            slots.set(next.slot);
            byHandle.put(next.handle, next);
        }
        if (current != null && !current.isOpen) {
            byHandle.remove(current.handle);
            slots.clear(current.slot);
        }
        current = next;
    }

    void add(String slug) {
        turnTo(slug);
        requireNonNull(current).isOpen = true;
        open.put(slug, current);
    }

    /** It stays current until a callback about another. */
    void remove(String slug) {
        turnTo(slug);
        Optional.ofNullable(open.remove(slug)).ifPresent(settled -> settled.isOpen = false);
    }

    /** The slug of the open event that joined first, which is the same after a restart. */
    @Nullable
    String oldestOpen() {
        return open.isEmpty() ? null : open.keySet().iterator().next();
    }

    @Nullable
    EventMirror current() {
        return current;
    }

    /** Null once the event has settled and another has become current. Zero stands for the current one. */
    @Nullable
    EventMirror get(int handle) {
        return current != null && (handle == 0 || current.handle == handle) ? current : byHandle.get(handle);
    }

    /** Large enough for any event that the session may have. Call in {@code onInit}, when only a sole event is current. */
    Value currentBooks(Sandbox sandbox) {
        if (currentBooks == null) {
            currentBooks =
                    sandbox.numbers((current == null ? Event.MAX_MARKETS : current.marketCount) * BookCells.STRIDE);
            refresh();
        }
        return currentBooks.array();
    }

    /** Empty for an event that has been let go. */
    Value ownBooks(int handle, Sandbox sandbox) {
        EventMirror event = get(handle);
        anyHasOwnBooks = true;
        return event == null ? sandbox.numbers(0).array() : event.ownBooks(sandbox);
    }

    /** Rewrites the current event's books, and those of any other that have changed. */
    void refresh() {
        if (current != null && currentBooks != null) {
            current.writeBooks(currentBooks);
            current.refreshOwnBooks();
        }
        if (anyHasOwnBooks && byHandle.size() > 1) {
            revision = ops.predictions().forEachChanged(revision, refreshOne);
        }
    }

    private void refresh(String slug) {
        EventMirror changed = open.get(slug);
        if (changed != null && !changed.equals(current)) {
            changed.refreshOwnBooks();
        }
    }
}
