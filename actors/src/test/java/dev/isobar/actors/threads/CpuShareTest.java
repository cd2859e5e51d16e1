package dev.isobar.actors.threads;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isobar.actors.settings.SessionSettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;

class CpuShareTest {
    private static final long SECOND = 1_000_000_000;

    private final Semaphore permits = new Semaphore(1);
    private final CpuShare share = new CpuShare(new SessionSettings.Cpu(0.25, Duration.ofSeconds(2)), permits, 0);
    private final List<Integer> freePermitsWhileRunning = new ArrayList<>();

    private Duration offer(long atSecond, long usedSeconds) {
        return share.runOrDelay(
                atSecond * SECOND, usedSeconds * SECOND, () -> freePermitsWhileRunning.add(permits.availablePermits()));
    }

    @Test
    void aSessionWithinItsShareNeverWaitsEvenIfEveryLaneIsTaken() {
        permits.drainPermits();
        assertThat(Arrays.asList(offer(2, 2), offer(10, 4), offer(100, 20))).containsOnlyNulls();
        assertThat(freePermitsWhileRunning).hasSize(3);
    }

    @Test
    void aHeavySessionWorksOffItsDebtAndThenNeedsAPermit() {
        assertThat(offer(4, 4)).isEqualTo(Duration.ofMillis(4001));
        permits.drainPermits();
        assertThat(offer(8, 4)).isPositive();
        assertThat(freePermitsWhileRunning).isEmpty();

        permits.release();
        assertThat(offer(9, 4)).isNull();
        assertThat(offer(60, 4)).isNull();
        assertThat(freePermitsWhileRunning)
                .as("with a permit, and then light again")
                .containsExactly(0, 1);
    }

    @Test
    void aRestartDoesNotForgiveTheDebt() {
        offer(8, 8);
        assertThat(offer(8, 0)).isEqualTo(Duration.ofMillis(16_001));
    }
}
