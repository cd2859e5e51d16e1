package dev.isobar.core.session;

import dev.isobar.core.strategy.Callback;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The callbacks that a strategy is owed. Notices of its orders come first and are never dropped. Ticks keep only the
 * newest for each subject, so a strategy that falls behind skips to the present.
 */
public final class Agenda {
    private final Deque<Callback> notices;
    private final LinkedHashMap<Object, Callback> ticks = new LinkedHashMap<>();

    Agenda(List<Callback> undelivered) {
        this.notices = new ArrayDeque<>(undelivered);
    }

    public void postNotice(Callback notice) {
        notices.addLast(notice);
    }

    public void postTick(Object subject, Callback tick) {
        ticks.put(subject, tick);
    }

    public void withdrawTick(Object subject) {
        ticks.remove(subject);
    }

    /** A notice stays until {@link #noticeDelivered()}, so one whose callback crashes is delivered again. */
    @Nullable
    Callback peekNotice() {
        return notices.peekFirst();
    }

    void noticeDelivered() {
        notices.removeFirst();
    }

    @Nullable
    Callback takeTick() {
        Map.Entry<Object, Callback> first = ticks.pollFirstEntry();
        return first == null ? null : first.getValue();
    }

    public void dropTicks() {
        ticks.clear();
    }

    void clear() {
        notices.clear();
        ticks.clear();
    }

    List<Callback> undelivered() {
        return List.copyOf(notices);
    }
}
