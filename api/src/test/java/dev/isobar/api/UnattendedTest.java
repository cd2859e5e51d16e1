package dev.isobar.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.api.harness.ApiClient;
import dev.isobar.api.harness.Metronomes;
import dev.isobar.api.harness.TestServer;
import dev.isobar.api.harness.TestVenues;
import dev.isobar.core.Micros;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.simulator.SyntheticDay;
import dev.isobar.simulator.Venue;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Each test restarts its server, so each has its own. */
class UnattendedTest {
    @Test
    void theKillSwitchCancelsOrdersAndHoldsThroughARestartUntilCleared() {
        try (TestServer server = new TestServer()) {
            Venue venue = server.venues.list("london");
            server.venues.keepQuoting(venue, Duration.ofMillis(100));
            server.admin().start("resting", "bidder", venue.slug());
            server.admin().start("paused", "bidder", venue.slug());
            server.admin().post("sessions/paused/pause", null).expect(200);
            server.admin()
                    .awaitSession(
                            "resting",
                            session ->
                                    session.at("/openOrders/0/status").asText().equals("open"));

            assertThat(server.admin()
                            .post("kill-switch", Map.of("reason", "drill"))
                            .expect(200)
                            .get("unconfirmedSessions")
                            .asInt())
                    .isZero();
            assertThat(server.admin().session("resting").get("openOrders")).isEmpty();
            server.restart();

            ApiClient api = server.admin();
            assertThat(api.get("kill-switch").expect(200).get("reason").asText())
                    .isEqualTo("drill");
            JsonNode halted = api.awaitSession(
                    "resting",
                    session -> session.get("epoch").asInt() == 2
                            && session.at("/feedHealth/0/status").asText().equals("live"));
            assertThat(halted.get("status").asText()).isEqualTo("paused");
            assertThat(api.all("sessions/resting/orders")).hasSize(1);
            api.post("sessions/resting/resume", null).expect(409);
            api.post("sessions", Map.of("strategy", "bidder", "mode", "paper", "event", venue.slug()))
                    .expect(409);

            api.send("DELETE", "kill-switch", null).expect(200);
            api.awaitSession("resting", session -> session.get("openOrders").size() == 1);
            assertThat(api.session("paused").get("status").asText()).isEqualTo("paused");
        }
    }

    @Test
    void aScheduleRunsThreeDaysInTwoCitiesThroughARestart() {
        Map<String, ZoneId> cities = Map.of("london", ZoneId.of("Europe/London"), "nyc", ZoneId.of("America/New_York"));
        try (TestServer server = new TestServer()) {
            server.admin()
                    .post(
                            "schedules",
                            Map.of(
                                    "id",
                                    "daily",
                                    "strategy",
                                    "metronome",
                                    "cities",
                                    List.of("London", "nyc"),
                                    "daysAhead",
                                    4))
                    .expect(201);

            // From tomorrow, so that a midnight during the test changes nothing.
            Instant now = Instant.now();
            for (int day = 1; day <= 3; day++) {
                int ahead = day;
                List<Venue> venues = cities.entrySet().stream()
                        .map(city -> server.venues
                                .simulator()
                                .list(SyntheticDay.generate(
                                        city.getKey(),
                                        LocalDate.ofInstant(now, city.getValue())
                                                .plusDays(ahead),
                                        1)))
                        .toList();
                venues.forEach(TestVenues::quote);
                await().atMost(ApiClient.PATIENCE)
                        .until(() -> Metronomes.fills(server.admin()).values().stream()
                                        .filter(fills -> fills > 0)
                                        .count()
                                == 2L * ahead);
                if (day == 2) {
                    server.restart();
                }
                venues.forEach(venue -> venue.emit(venue.event().markets().stream()
                        .map(market -> new FeedEvent.Resolved(
                                0, market.marketId(), venue.event().indexOf(market.marketId()) == 0 ? Micros.ONE : 0))
                        .toArray(FeedEvent[]::new)));
            }

            JsonNode schedule = await().atMost(ApiClient.PATIENCE)
                    .until(
                            () -> server.admin().get("schedules/daily").expect(200),
                            shown -> shown.at("/byStatus/settled").asInt() == 6);
            List<JsonNode> sessions = server.admin().all("sessions");
            assertThat(sessions)
                    .extracting(session -> session.get("event").asText())
                    .hasSize(6)
                    .doesNotHaveDuplicates();
            assertThat(schedule.get("pnl").decimalValue())
                    .isPositive()
                    .isEqualByComparingTo(sessions.stream()
                            .map(session -> session.get("pnl").decimalValue())
                            .reduce(BigDecimal.ZERO, BigDecimal::add));
            assertThat(server.admin()
                            .post("schedules", Map.of("strategy", "metronome", "cities", List.of("atlantis")))
                            .detail(422))
                    .contains("atlantis", "tokyo");
        }
    }
}
