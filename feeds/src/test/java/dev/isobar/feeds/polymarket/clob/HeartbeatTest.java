package dev.isobar.feeds.polymarket.clob;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.isobar.feeds.FeedException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The interval is an hour, so every beat after the first is a retry. */
class HeartbeatTest {
    private final List<CompletableFuture<String>> replies = new CopyOnWriteArrayList<>();
    private final List<String> failures = new CopyOnWriteArrayList<>();
    private final AtomicInteger accepted = new AtomicInteger();
    private final Heartbeat heartbeat = new Heartbeat(
            Duration.ofHours(1),
            _ -> {
                CompletableFuture<String> reply = new CompletableFuture<>();
                replies.add(reply);
                return reply.join();
            },
            accepted::incrementAndGet,
            failures::add);

    @AfterEach
    void stop() {
        heartbeat.stop();
        replies.forEach(reply -> reply.complete("over"));
    }

    private CompletableFuture<String> beat(int number) {
        await().until(() -> replies.size() >= number);
        return replies.get(number - 1);
    }

    @Test
    void aBeatThatFailsIsRetriedWithoutWaitingForTheInterval() {
        heartbeat.start();
        beat(1).completeExceptionally(FeedException.temporary("answered 502"));
        beat(2).complete("next");
        await().until(() -> accepted.get() == 1 && !failures.isEmpty());
        assertThat(failures).containsExactly("answered 502");
    }

    @Test
    void aSlowBeatIsFollowedByAnotherAndItsReplyStillCounts() {
        heartbeat.start();
        assertThat(beat(2)).isNotDone();
        beat(1).complete("late");
        await().until(() -> accepted.get() == 1);
        assertThat(failures).isEmpty();
    }
}
