package dev.isobar.bench;

import static java.util.Objects.requireNonNull;

import dev.isobar.core.Micros;
import dev.isobar.core.Side;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.simulator.Venue;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** From a frame's arrival to a session's step, at 100 frames a second, with one session and with a thousand. */
final class LatencyBenchmark {
    private static final long FRAME_NANOS = 10_000_000;
    private static final int WARM_UP_FRAMES = 15_000;
    private static final int MEASURED_FRAMES = 3_000;
    private static final Pattern BUCKET = Pattern.compile("isobar_lag_seconds_bucket\\{le=\"([0-9.E-]+)\"}");

    private LatencyBenchmark() {}

    static void report() {
        try (LoadedNode node = new LoadedNode(1, List.of(), Map.of())) {
            node.growTo(1_000, "sum-asks");
            sendFrames(node, WARM_UP_FRAMES);
            double crowded = p99Millis(node);
            // Last, so that the one session runs on code as warm as the thousand did.
            node.shrinkTo(1);
            sendFrames(node, MEASURED_FRAMES);
            Tools.compare("p99 ms with 1000 sessions", crowded, "one session", p99Millis(node));
        }
    }

    private static double p99Millis(LoadedNode node) {
        Map<String, Double> before = node.metrics();
        double seconds = Tools.seconds(() -> sendFrames(node, MEASURED_FRAMES));
        Map<String, Double> after = node.metrics();
        ToDoubleFunction<String> gain = name -> requireNonNull(after.get(name)) - requireNonNull(before.get(name));
        System.out.printf(
                Locale.ROOT,
                "%,.0f ticks a second, and %,.0f conflated; median %.2f ms%n",
                gain.applyAsDouble("isobar_ticks_total") / seconds,
                gain.applyAsDouble("isobar_conflated_total") / seconds,
                quantileMillis(0.5, after.keySet(), gain));
        return quantileMillis(0.99, after.keySet(), gain);
    }

    /** The upper edge of the histogram's bucket, and those are at most a third apart. */
    private static double quantileMillis(double share, Set<String> metrics, ToDoubleFunction<String> gain) {
        return 1000
                * metrics.stream()
                        .map(BUCKET::matcher)
                        .filter(Matcher::matches)
                        .filter(bucket -> gain.applyAsDouble(bucket.group())
                                >= share * gain.applyAsDouble("isobar_lag_seconds_count"))
                        .mapToDouble(bucket -> Double.parseDouble(bucket.group(1)))
                        .min()
                        .orElse(Double.POSITIVE_INFINITY);
    }

    private static void sendFrames(LoadedNode node, int count) {
        Venue venue = node.events.getFirst();
        String marketId = venue.event().markets().getFirst().marketId();
        long startNanos = System.nanoTime();
        for (int n = 0; n < count; n++) {
            LockSupport.parkNanos(startNanos + n * FRAME_NANOS - System.nanoTime());
            venue.emit(new FeedEvent.LevelChanged(0, marketId, Side.SELL, 42 * Micros.CENT, Micros.of(100 + n % 50)));
        }
    }
}
