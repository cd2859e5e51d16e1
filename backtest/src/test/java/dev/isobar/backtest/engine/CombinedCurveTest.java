package dev.isobar.backtest.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isobar.core.Micros;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CombinedCurveTest {
    @Test
    void runsThatOverlapAddUpOnOneClockWhateverOrderTheyComeIn() {
        CombinedCurve curve = new CombinedCurve();
        // One run loses 30 while the other gains 20, and only then does the other lose 5.
        curve.add(20, 0, 40);
        curve.add(30, 20, 0);
        curve.add(50, -5, -40);
        curve.add(10, 0, 100);
        curve.add(30, -30, -100);

        assertThat(curve.summary())
                .extracting(
                        CombinedCurve.Summary::drawdownMicros,
                        CombinedCurve.Summary::peakExposureMicros,
                        CombinedCurve.Summary::stepMs)
                .containsExactly(15L, 140L, 1L);
    }

    @Test
    void tooManyChangesMakeItCoarserAndItSaysSo() {
        CombinedCurve curve = new CombinedCurve(100);
        for (long timeMs = 0; timeMs < 500_000; timeMs += 100) {
            curve.add(timeMs, timeMs < 200_000 ? -1 : 1, 0);
        }

        assertThat(curve.summary().stepMs()).isEqualTo(10_000);
        assertThat(curve.summary().drawdownMicros()).isEqualTo(2_000);
    }

    @Test
    void theChartIsThinnedButKeepsTheDeepestFallAndTheEnd() {
        CombinedCurve curve = new CombinedCurve();
        for (long timeMs = 0; timeMs < 50_000; timeMs++) {
            curve.add(timeMs, timeMs == 12_345 ? -7 * Micros.ONE : timeMs == 12_346 ? 9 * Micros.ONE : 0, 0);
        }
        List<Curve.Point<double[]>> points = curve.summary().points();

        assertThat(points).hasSizeLessThan(1_600).anyMatch(point -> point.value()[1] == -7);
        assertThat(points.getLast().timeMs()).isEqualTo(49_999);
        assertThat(points.getLast().value()).containsExactly(2, 0);
    }

    @Test
    void addingEachRunsOwnCurveIsTheSameAsAddingItsChanges() {
        SplittableRandom random = new SplittableRandom(1);
        CombinedCurve direct = new CombinedCurve(100);
        CombinedCurve merged = new CombinedCurve(100);
        for (int changes : List.of(30, 30, 500, 5, 80)) {
            CombinedCurve own = new CombinedCurve(100);
            random.longs(changes, 0, 3_000_000)
                    .forEach(timeMs ->
                            Stream.of(direct, own).forEach(curve -> curve.add(timeMs, timeMs % 9 - 4, timeMs % 5 - 2)));
            merged.addAll(own);

            assertThat(merged.summary()).usingRecursiveComparison().isEqualTo(direct.summary());
        }
    }
}
