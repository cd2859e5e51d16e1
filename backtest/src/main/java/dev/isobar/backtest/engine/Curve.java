package dev.isobar.backtest.engine;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Values over time, thinned to a bounded number of evenly spaced points however long the run is. */
public final class Curve<T> {
    public record Point<T>(long timeMs, T value) {}

    private final int maxPoints;
    private final List<Point<T>> points = new ArrayList<>();
    private long intervalMs = 1;
    private long nextMs = Long.MIN_VALUE;

    public Curve(int maxPoints) {
        this.maxPoints = maxPoints;
    }

    public boolean wants(long timeMs) {
        return timeMs >= nextMs;
    }

    /** Of two values for one time, the later counts. */
    public void add(long timeMs, T value) {
        if (!points.isEmpty() && points.getLast().timeMs() == timeMs) {
            points.removeLast();
        }
        while (points.size() >= maxPoints) {
            intervalMs *= 2;
            Set<Long> slots = new HashSet<>();
            points.removeIf(point -> !slots.add(point.timeMs() / intervalMs));
        }
        points.add(new Point<>(timeMs, value));
        nextMs = timeMs + intervalMs;
    }

    public List<Point<T>> points() {
        return List.copyOf(points);
    }
}
