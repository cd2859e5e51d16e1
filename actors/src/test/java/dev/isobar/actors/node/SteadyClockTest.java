package dev.isobar.actors.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class SteadyClockTest {
    private static final Instant START = Instant.parse("2026-03-10T12:00:00Z");
    private static final Duration DAY = Duration.ofDays(1);

    private Duration elapsed = Duration.ZERO;
    private Duration error = Duration.ZERO;
    private final SteadyClock clock = new SteadyClock(() -> START.plus(elapsed).plus(error), () -> elapsed.toNanos());

    /** How far from the true time the clock is after a wait, at whose end the machine is off by so much. */
    private Duration errorAfter(Duration wait, Duration machineError) {
        elapsed = elapsed.plus(wait);
        error = machineError;
        return Duration.between(START.plus(elapsed), clock.instant());
    }

    @Test
    void briefJumpsAheadAreIgnoredHoweverOftenTheyCome() {
        for (int jump = 0; jump < 3; jump++) {
            assertThat(errorAfter(SteadyClock.TRUST_JUMP_AFTER, DAY)).isZero();
            assertThat(errorAfter(Duration.ofSeconds(5), DAY)).isZero();
            assertThat(errorAfter(Duration.ofSeconds(1), Duration.ZERO)).isZero();
        }
    }

    @Test
    void aJumpThatLastsIsBelieved() {
        assertThat(errorAfter(Duration.ZERO, DAY)).isZero();
        assertThat(errorAfter(SteadyClock.TRUST_JUMP_AFTER.minusSeconds(1), DAY))
                .isZero();
        assertThat(errorAfter(Duration.ofSeconds(1), DAY)).isEqualTo(DAY);
    }

    @Test
    void smallCorrectionsAndStepsBackAreFollowedAtOnce() {
        assertThat(errorAfter(Duration.ofSeconds(1), Duration.ofSeconds(2))).hasSeconds(2);
        assertThat(errorAfter(Duration.ofSeconds(1), DAY.negated())).hasDays(-1);
    }
}
