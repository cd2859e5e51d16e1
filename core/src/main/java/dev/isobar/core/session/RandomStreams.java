package dev.isobar.core.session;

import dev.isobar.core.strategy.Callback;
import dev.isobar.core.strategy.RandomDraw;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the draws of a strategy's {@code crypto}, from which users make ids. Each callback has a stream of its own, and
 * the count of streams is stored, so a restart repeats no value. Only a callback that was cut short gets its stream again,
 * whatever the start-up and the timers have drawn in between.
 */
public final class RandomStreams {
    /** The stream of a callback that has not returned. {@code notice} is null for a tick. */
    public record Unfinished(@Nullable Callback notice, long stream, long startedAtMs) {}

    public record State(long count, List<Unfinished> unfinished) {
        public static final State FRESH = new State(0, List.of());
    }

    /** A tick, a signal and a few notices can each be cut short before the first is given again. */
    private static final int MAX_UNFINISHED = 8;

    private final List<Unfinished> cutShort;
    private long count;
    /** The running callback, if it would be given again. */
    private @Nullable Callback running;

    private long stream;
    private long startedAtMs;
    private long index;

    RandomStreams(State saved) {
        this.count = saved.count();
        this.cutShort = new ArrayList<>(saved.unfinished());
    }

    /** For a tick or a notice. A tick is a new one unless it is {@code repeated}. */
    void begin(Callback callback, boolean repeated, long nowMs) {
        running = callback;
        index = 0;
        Unfinished earlier = cutShort.isEmpty() ? null : take(noticeOrNull(callback));
        if (earlier != null && (repeated || callback.isNotice())) {
            stream = earlier.stream();
            startedAtMs = earlier.startedAtMs();
        } else {
            stream = ++count;
            startedAtMs = nowMs;
        }
    }

    private @Nullable Unfinished take(@Nullable Callback notice) {
        for (int i = 0; i < cutShort.size(); i++) {
            if (Objects.equals(cutShort.get(i).notice(), notice)) {
                return cutShort.remove(i);
            }
        }
        return null;
    }

    /** A draw of the start-up or of a timer is a stream by itself, since neither is repeated as it was. */
    RandomDraw next(String subject, boolean inTimer, long nowMs) {
        return running == null || inTimer
                ? new RandomDraw(subject, ++count, nowMs, 0)
                : new RandomDraw(subject, stream, startedAtMs, index++);
    }

    void returned() {
        running = null;
    }

    /** The running callback, if any, will never return. */
    void crashed() {
        List<Unfinished> all = unfinished();
        cutShort.clear();
        cutShort.addAll(all);
        running = null;
    }

    /** It treats the running callback as cut short, as it would be if the process died now. */
    State state() {
        return new State(count, unfinished());
    }

    private List<Unfinished> unfinished() {
        List<Unfinished> all = new ArrayList<>(cutShort);
        if (running != null) {
            all.add(new Unfinished(noticeOrNull(running), stream, startedAtMs));
        }
        return List.copyOf(all.subList(Math.max(0, all.size() - MAX_UNFINISHED), all.size()));
    }

    private static @Nullable Callback noticeOrNull(Callback callback) {
        return callback.isTick() ? null : callback;
    }
}
