package dev.isobar.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.api.harness.ApiClient;
import dev.isobar.api.harness.TestServer;
import dev.isobar.api.polymarket.AgainstClob;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class LiveFirstTest {
    @Test
    void afterARestartNoPaperStrategyStartsBeforeTheLastLiveOneHasReconciled() {
        // The long retry is the unit of the time for which live sessions may hold the others up.
        try (TestServer server = new TestServer(Map.of(
                "isobar.live",
                true,
                "isobar.feeds.polymarket.private-key",
                AgainstClob.KEY,
                "isobar.sessions.store-retry",
                "20s"))) {
            String event = server.venues.list("london").slug();
            // They sort first, and their config spells what marks a live session's spec.
            IntStream.range(0, 10)
                    .forEach(n -> server.admin().startWithConfig("a" + n, "start-time", event, Map.of("mode", "LIVE")));
            IntStream.range(0, 3)
                    .forEach(n -> server.admin()
                            .post(
                                    "sessions",
                                    Map.of(
                                            "id",
                                            "z" + n,
                                            "strategy",
                                            "start-time",
                                            "mode",
                                            "live",
                                            "event",
                                            event,
                                            "cash",
                                            10,
                                            "limits",
                                            Map.of("maxExposureUsd", 10)))
                            .expect(201));

            long stoppedAtMs = System.currentTimeMillis();
            server.restart();
            List<JsonNode> resumed = await().atMost(ApiClient.PATIENCE)
                    .until(
                            () -> server.admin().all("sessions"),
                            all -> all.stream().allMatch(session -> startedAtMs(session) > stoppedAtMs));

            assertThat(starts(resumed, "live").max().orElseThrow())
                    .isLessThanOrEqualTo(starts(resumed, "paper").min().orElseThrow());
        }
    }

    private static LongStream starts(List<JsonNode> sessions, String mode) {
        return sessions.stream()
                .filter(session -> session.get("mode").asText().equals(mode))
                .mapToLong(LiveFirstTest::startedAtMs);
    }

    private static long startedAtMs(JsonNode session) {
        return session.at("/state/startedAtMs").asLong();
    }
}
