package dev.isobar.backtest;

import dev.isobar.core.session.Batch;
import dev.isobar.core.session.Input;
import dev.isobar.core.session.SessionEvent;
import dev.isobar.core.strategy.Signal;
import dev.isobar.feeds.signals.SignalFile;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Merges a backtest's signals into the data of one run, and notes which files reached the
 * strategy. A signal joins the first batch of its time, so the strategy sees that time's prices and has had none of its ticks.
 */
final class SignalReplay {
    /** A file's next signal. Those of one time go in the order in which the files were given. */
    private record Cursor(int file, int index, Signal signal) {}

    private static final Comparator<Cursor> IN_TURN =
            Comparator.<Cursor>comparingLong(cursor -> cursor.signal().timeMs()).thenComparingInt(Cursor::file);

    private final List<SignalFile> files;
    private final BitSet filesDelivered = new BitSet();
    private final Deque<Cursor> undelivered = new ArrayDeque<>();
    private boolean unheard;
    private boolean betweenData;

    SignalReplay(List<SignalFile> files) {
        this.files = files;
    }

    /** Begins the run. It ends with its data, whatever signals are left. */
    Batch.Source into(Batch.Source data, long startMs) {

        return files.isEmpty() ? data : new Run(data, startMs);
    }

    /** Whether the last batch had only signals. */
    boolean isBetweenData() {
        return betweenData;
    }

    void delivered(SessionEvent.SignalDelivered delivery) {
        filesDelivered.set(undelivered.removeFirst().file());
        unheard |= !delivery.heard();
    }

    /** So that this one can warn for all the runs of a backtest. */
    void addUseOf(SignalReplay run) {
        filesDelivered.or(run.filesDelivered);
        unheard |= run.unheard;
    }

    /** Call before the first run. */
    void warnOfFiles(Consumer<String> warnings) {
        files.forEach(file -> file.notes().forEach(note -> warnings.accept(note.where() + ": " + note.text())));
    }

    /** Call after the last run. */
    void warnOfUnused(Consumer<String> warnings) {
        if (unheard) {
            warnings.accept("The strategy has no onSignal, so the signals did nothing.");
        }
        for (int index = filesDelivered.nextClearBit(0);
                index < files.size();
                index = filesDelivered.nextClearBit(index + 1)) {
            SignalFile file = files.get(index);
            warnings.accept(file.path() + ": none of its signals was delivered. "
                    + (file.signals().isEmpty()
                            ? "It has no rows."
                            : "They run from "
                                    + Instant.ofEpochMilli(
                                            file.signals().getFirst().timeMs()) + " to "
                                    + Instant.ofEpochMilli(
                                            file.signals().getLast().timeMs())
                                    + ". Check that against the times of the data."));
        }
    }

    List<String> assumptions() {
        if (files.isEmpty()) {
            return List.of();
        }
        List<String> texts = new ArrayList<>();
        texts.add(
                "Each signal ("
                        + files.stream().map(SignalFile::name).distinct().collect(Collectors.joining(", "))
                        + ") was known at its time, and came with no delay. A run first got the newest of each name from before its start.");
        files.forEach(
                file -> file.notes().forEach(note -> texts.add("In the signals " + file.name() + ", " + note.text())));
        return texts;
    }

    private final class Run implements Batch.Source {
        private final Batch.Source data;
        private final long startMs;
        private final PriorityQueue<Cursor> queue = new PriorityQueue<>(IN_TURN);
        private @Nullable Batch ahead;

        Run(Batch.Source data, long startMs) {
            this.data = data;
            this.startMs = startMs;
            Map<String, Cursor> newestBefore = new HashMap<>();
            for (int file = 0; file < files.size(); file++) {
                int index = files.get(file).countBefore(startMs);
                if (index > 0) {
                    Cursor last = at(file, index - 1);
                    newestBefore.merge(last.signal().name(), last, BinaryOperator.maxBy(IN_TURN));
                }
                enqueue(file, index);
            }
            queue.addAll(newestBefore.values());
        }

        private Cursor at(int file, int index) {
            return new Cursor(file, index, files.get(file).signals().get(index));
        }

        private void enqueue(int file, int index) {
            if (index < files.get(file).signals().size()) {
                queue.add(at(file, index));
            }
        }

        @Override
        public boolean hasPastErrors() {
            return data.hasPastErrors();
        }

        @Override
        public @Nullable Batch next() {
            Batch batch = ahead == null ? data.next() : ahead;
            long dueMs = queue.isEmpty()
                    ? Long.MAX_VALUE
                    : Math.max(startMs, queue.element().signal().timeMs());
            betweenData = batch != null && dueMs < batch.timeMs();
            ahead = betweenData ? batch : null;
            if (batch == null || dueMs > batch.timeMs()) {
                return batch;
            }
            List<Input.News> news = new ArrayList<>();
            while (!queue.isEmpty() && queue.element().signal().timeMs() <= dueMs) {
                Cursor cursor = queue.remove();
                news.add(new Input.Signalled(cursor.signal()));
                undelivered.addLast(cursor);
                if (cursor.signal().timeMs() >= startMs) {
                    enqueue(cursor.file(), cursor.index() + 1);
                }
            }
            if (!betweenData) {
                news.addAll(batch.news());
            }
            return new Batch(dueMs, news);
        }
    }
}
