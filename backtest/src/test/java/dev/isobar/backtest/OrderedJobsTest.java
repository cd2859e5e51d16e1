package dev.isobar.backtest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class OrderedJobsTest {
    private final List<String> effects = new ArrayList<>();
    private final CompletableFuture<Boolean> laterJobsRan = new CompletableFuture<>();

    @Test
    void effectsComeInTheJobsOrderThoughTheFirstEndsLast() {
        OrderedJobs.run(3, 2, (index, turn) -> {
            turn.inOrder(() -> effects.add(index + "a"));
            if (index == 0) {
                laterJobsRan.join();
            }
            turn.inOrder(() -> effects.add(index + "b"));
            if (index == 2) {
                laterJobsRan.complete(true);
            }
        });

        assertThat(effects).containsExactly("0a", "0b", "1a", "1b", "2a", "2b");
    }

    @Test
    void manyJobsOfUnevenLengthLoseAndReorderNothing() {
        int[] lengths = new SplittableRandom(1).ints(500, 0, 200).toArray();

        OrderedJobs.run(
                lengths.length,
                6,
                (index, turn) -> IntStream.range(0, lengths[index])
                        .forEach(n -> turn.inOrder(() -> effects.add(index + "." + n))));

        assertThat(effects)
                .isEqualTo(IntStream.range(0, lengths.length)
                        .boxed()
                        .flatMap(index -> IntStream.range(0, lengths[index]).mapToObj(n -> index + "." + n))
                        .toList());
    }

    @Test
    void theFirstFailureInOrderIsThrownAfterTheEffectsBeforeItAndNoOthers() {
        assertThatThrownBy(() -> OrderedJobs.run(100, 3, (index, turn) -> {
                    turn.inOrder(() -> effects.add("effect " + index));
                    if (index == 2) {
                        laterJobsRan.complete(true);
                    }
                    laterJobsRan.join();
                    if (index > 0) {
                        throw new IllegalStateException("job " + index);
                    }
                }))
                .hasMessage("job 1");

        assertThat(effects).containsExactly("effect 0", "effect 1");
    }

    @Test
    void anEffectThatFailsLaterFailsTheWholeAndCancelsItsJob() {
        assertThatThrownBy(() -> OrderedJobs.run(2, 2, (index, turn) -> {
                    if (index == 0) {
                        laterJobsRan.join();
                        return;
                    }
                    turn.inOrder(() -> {
                        throw new IllegalStateException("the disk is full");
                    });
                    turn.inOrder(() -> effects.add("after the failure"));
                    laterJobsRan.complete(true);
                    while (true) {
                        turn.requireWanted();
                    }
                }))
                .hasMessage("the disk is full");

        assertThat(effects).isEmpty();
    }

    @Test
    void aJobThatIsFarAheadWaitsAndIsCancelledByAnEarlierFailure() {
        AtomicInteger given = new AtomicInteger();
        AtomicReference<Thread> ahead = new AtomicReference<>();
        CompletableFuture<RuntimeException> stoppedBy = new CompletableFuture<>();

        assertThatThrownBy(() -> OrderedJobs.run(2, 2, (index, turn) -> {
                    if (index == 0) {
                        await().until(() -> given.get() > 0 && ahead.get().getState() == Thread.State.WAITING);
                        throw new IllegalStateException("job 0");
                    }
                    ahead.set(Thread.currentThread());
                    try {
                        while (true) {
                            turn.inOrder(() -> effects.add("held"));
                            given.incrementAndGet();
                        }
                    } catch (RuntimeException e) {
                        stoppedBy.complete(e);
                    }
                }))
                .hasMessage("job 0");

        assertThat(given).hasValue(OrderedJobs.MAX_HELD_EFFECTS);
        assertThat(stoppedBy.getNow(null)).isInstanceOf(CancellationException.class);
        assertThat(effects).isEmpty();
    }
}
