package dev.isobar.actors.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isobar.actors.store.LeaseStore.Usage;
import dev.isobar.actors.store.LeaseStore.Verdict;
import java.util.Map;
import java.util.Set;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class LeaseWatchTest {
    private static final long DAY_MS = 86_400_000;
    private static final long NEVER = -1;
    private static final Set<String> ALONE = Set.of("me");

    private final LeaseWatch watch = new LeaseWatch();

    /** Reads four times a second for a minute, and returns how long it took until the lease could be taken. */
    private long waitMs(long fromMs, LongFunction<Usage> usageAt) {
        return LongStream.iterate(0, ms -> ms <= 60_000, ms -> ms + 250)
                .filter(ms -> watch.judge(usageAt.apply(fromMs + ms), ALONE) == Verdict.TAKE)
                .findFirst()
                .orElse(NEVER);
    }

    private static Usage renewedAt(long renewedAtMs, long nowMs) {
        return new Usage(nowMs, Map.of("other", renewedAtMs), Map.of());
    }

    @Test
    void aFreeLeaseIsTakenAtOnce() {
        assertThat(waitMs(0, nowMs -> new Usage(nowMs, Map.of(), Map.of()))).isZero();
    }

    @Test
    void aLeaseThatIsRenewedIsNeverTaken() {
        assertThat(waitMs(0, nowMs -> renewedAt(nowMs / 9_000 * 9_000, nowMs))).isEqualTo(NEVER);
    }

    @Test
    void howeverOldTheLastRenewalTheHoldersGetAFullTerm() {
        assertThat(waitMs(DAY_MS, nowMs -> renewedAt(0, nowMs))).isEqualTo(10_000);
    }

    @Test
    void aRenewalFromTheFutureAsInARestoredDumpLapsesAsSoon() {
        assertThat(waitMs(0, nowMs -> renewedAt(DAY_MS, nowMs))).isEqualTo(10_000);
    }

    @Test
    void anOutageBeginsTheWatchAgain() {
        LongStream.range(0, 10).forEach(second -> watch.judge(renewedAt(0, second * 1_000), ALONE));
        watch.interrupt();

        assertThat(waitMs(60_000, nowMs -> renewedAt(0, nowMs))).isEqualTo(10_000);
    }

    @Test
    void aStallOrAJumpOfTheClockCountsAsOneSecond() {
        watch.judge(renewedAt(0, 0), ALONE);

        assertThat(waitMs(DAY_MS, nowMs -> renewedAt(0, nowMs))).isEqualTo(9_000);
    }

    @Test
    void aMemberOfAHoldersClusterSharesTheLease() {
        assertThat(watch.judge(renewedAt(0, 0), Set.of("me", "other"))).isEqualTo(Verdict.SHARE);
    }

    @Test
    void nodesThatKnowNoLeaseHaveTheDatabaseWhileTheyCommit() {
        assertThat(waitMs(0, nowMs -> new Usage(nowMs, Map.of(), Map.of("old", nowMs / 2_000))))
                .isEqualTo(NEVER);
        assertThat(waitMs(0, nowMs -> new Usage(nowMs, Map.of(), Map.of("old", 7L))))
                .isEqualTo(10_000);
    }

    @Test
    void theirClusterSharesTheDatabaseUnlessAnotherHasTheLease() {
        Set<String> mixed = Set.of("me", "old");

        assertThat(watch.judge(new Usage(0, Map.of(), Map.of("old", 7L)), mixed))
                .isEqualTo(Verdict.SHARE);
        assertThat(watch.judge(new Usage(0, Map.of("other", 0L), Map.of("old", 7L)), mixed))
                .isEqualTo(Verdict.WAIT);
    }
}
