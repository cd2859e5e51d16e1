package dev.isobar.actors.session;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;

class CpuShareTest {
    private static final long SECOND = 1_000_000_000;

    private final Semaphore lanes = new Semaphore(1);
    private final CpuShare share = new CpuShare(new SessionSettings.Cpu(0.25, Duration.ofSeconds(2)), lanes, 0);
    private final List<Integer> freeLanesWhileRunning = new ArrayList<>();

    private Duration offer(long atSecond, long usedSeconds) {
        return share.runOrDelay(
                atSecond * SECOND, usedSeconds * SECOND, () -> freeLanesWhileRunning.add(lanes.availablePermits()));
    }

    @Test
    void aSessionWithinItsShareNeverWaitsEvenIfEveryLaneIsTaken() {
        lanes.drainPermits();
        assertThat(Arrays.asList(offer(2, 2), offer(10, 4), offer(100, 20))).containsOnlyNulls();
        assertThat(freeLanesWhileRunning).hasSize(3);
    }

    @Test
    void aHeavySessionWorksOffItsDebtAndThenNeedsALane() {
        assertThat(offer(4, 4)).isEqualTo(Duration.ofMillis(4001));
        lanes.drainPermits();
        assertThat(offer(8, 4)).isPositive();
        assertThat(freeLanesWhileRunning).isEmpty();

        lanes.release();
        assertThat(offer(9, 4)).isNull();
        assertThat(offer(60, 4)).isNull();
        assertThat(freeLanesWhileRunning).as("in a lane, and then light again").containsExactly(0, 1);
    }

    @Test
    void aRestartDoesNotForgiveTheDebt() {
        offer(8, 8);
        assertThat(offer(8, 0)).isEqualTo(Duration.ofMillis(16_001));
    }
}
