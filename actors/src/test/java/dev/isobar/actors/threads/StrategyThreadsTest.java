package dev.isobar.actors.threads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class StrategyThreadsTest {
    private final CompletableFuture<Throwable> fatal = new CompletableFuture<>();
    private final StrategyThreads threads = new StrategyThreads(2, 8, (thread, error) -> fatal.complete(error));
    private final CompletableFuture<Void> release = new CompletableFuture<>();
    private final AtomicInteger begun = new AtomicInteger();

    private void stick(int tasks) {
        for (int task = 0; task < tasks; task++) {
            threads.execute(() -> {
                begun.incrementAndGet();
                release.join();
            });
        }
    }

    @AfterEach
    void everyThreadEndsWithThePool() throws InterruptedException {
        release.complete(null);
        threads.shutdown();
        assertThat(threads.awaitTermination(30, TimeUnit.SECONDS)).isTrue();
    }

    @Test
    void stuckTasksHoldNobodyUpWhileAThreadIsSpare() throws Exception {
        stick(7);

        assertThat(threads.submit(() -> "done").get(30, TimeUnit.SECONDS)).isEqualTo("done");
        await().until(() -> begun.get() == 7);
    }

    @Test
    void aFatalErrorReachesTheHandler() throws Exception {
        threads.execute(() -> {
            throw new LinkageError();
        });

        assertThat(fatal.get(30, TimeUnit.SECONDS)).isInstanceOf(LinkageError.class);
    }

    @Test
    void pastTheLastThreadTasksWaitAndNoneIsLost() {
        stick(20);
        await().until(() -> begun.get() == 8);

        assertThat(threads.getQueue()).hasSize(12);
        release.complete(null);
        await().until(() -> threads.getQueue().isEmpty() && begun.get() == 20);
        assertThat(threads.getLargestPoolSize()).isEqualTo(8);
    }
}
