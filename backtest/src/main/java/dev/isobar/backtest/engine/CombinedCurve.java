package dev.isobar.backtest.engine;

import dev.isobar.core.Micros;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The profit and the cash in use of any number of runs on one clock, as if they had been traded side by side. Runs may
 * come in any order. It is exact until too many moments have a change, and from then on keeps the ends of coarser steps.
 */
public final class CombinedCurve {
    /**
     * The curve and its figures.
     *
     * @param stepMs the two figures were taken this far apart, so the true ones may be larger. 1 means exactly
     * @param points each the profit, and how far that is below its peak, in money. They include the deepest fall
     */
    public record Summary(
            long drawdownMicros, long peakExposureMicros, long stepMs, List<Curve.Point<double[]>> points) {}

    private static final class Change {
        long profitMicros;
        long exposureMicros;
    }

    /** Each divides the next. */
    private static final List<Long> STEPS_MS = List.of(1L, 1_000L, 10_000L, 60_000L, 600_000L, 3_600_000L, 86_400_000L);

    private static final int MAX_CHANGES = 100_000;
    private static final int MAX_POINTS = 1_500;

    private final int maxChanges;
    private Map<Long, Change> byStep = new HashMap<>();
    private long stepMs = 1;

    // Ticks change the same step many times in a row.
    private long lastStep;
    private @Nullable Change last;

    public CombinedCurve() {
        this(MAX_CHANGES);
    }

    CombinedCurve(int maxChanges) {
        this.maxChanges = maxChanges;
    }

    /** Both amounts are changes, not totals. */
    public void add(long timeMs, long profitMicros, long exposureMicros) {
        merge(timeMs / stepMs, profitMicros, exposureMicros);
        while (byStep.size() > maxChanges) {
            coarsen();
        }
    }

    /** The same as adding each of the other's changes. */
    public void addAll(CombinedCurve other) {
        while (stepMs < other.stepMs) {
            coarsen();
        }
        other.byStep.forEach((step, change) -> add(step * other.stepMs, change.profitMicros, change.exposureMicros));
    }

    private void merge(long step, long profitMicros, long exposureMicros) {
        if (last == null || step != lastStep) {
            last = byStep.computeIfAbsent(step, _ -> new Change());
            lastStep = step;
        }
        last.profitMicros += profitMicros;
        last.exposureMicros += exposureMicros;
    }

    private void coarsen() {
        long finerMs = stepMs;
        Map<Long, Change> finer = byStep;
        stepMs =
                STEPS_MS.stream().filter(length -> length > finerMs).findFirst().orElse(2 * finerMs);
        byStep = new HashMap<>();
        last = null;
        finer.forEach((step, change) -> merge(step * finerMs / stepMs, change.profitMicros, change.exposureMicros));
    }

    public Summary summary() {
        List<Map.Entry<Long, Change>> changes =
                byStep.entrySet().stream().sorted(Map.Entry.comparingByKey()).toList();
        int changesPerPoint = Math.max(1, Math.ceilDiv(changes.size(), MAX_POINTS));
        List<Curve.Point<double[]>> points = new ArrayList<>();
        long profit = 0;
        long peak = 0;
        long drawdown = 0;
        long exposure = 0;
        long peakExposure = 0;
        long pointFall = 0;
        for (int i = 0; i < changes.size(); i++) {
            profit += changes.get(i).getValue().profitMicros;
            peak = Math.max(peak, profit);
            drawdown = Math.max(drawdown, peak - profit);
            exposure += changes.get(i).getValue().exposureMicros;
            peakExposure = Math.max(peakExposure, exposure);

            // The first and the last change are points of their own. Any other stretch is shown by its deepest fall.
            boolean startsPoint = i == 0 || i == changes.size() - 1 || (i - 1) % changesPerPoint == 0;
            if (startsPoint || peak - profit >= pointFall) {
                if (!startsPoint) {
                    points.removeLast();
                }
                pointFall = peak - profit;
                points.add(new Curve.Point<>(
                        changes.get(i).getKey() * stepMs,
                        new double[] {(double) profit / Micros.ONE, (double) -pointFall / Micros.ONE}));
            }
        }
        return new Summary(drawdown, peakExposure, stepMs, points);
    }
}
