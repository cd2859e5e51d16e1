package dev.isobar.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.isobar.actors.monitor.Alert;
import dev.isobar.api.harness.ApiClient;
import dev.isobar.api.harness.Receiver;
import dev.isobar.api.harness.Sql;
import dev.isobar.api.harness.TestServer;
import dev.isobar.simulator.SyntheticDay;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

/** The machine's clock jumps a day ahead. Nothing that cannot be taken back may follow from that. */
class FastClockTest {
    private static final Instant NOON = Instant.parse("2026-03-10T12:00:00Z");
    private static final Duration DAY = Duration.ofDays(1);

    /** It is right only at its first reading. */
    private static Clock jumpingFromNoon() {
        AtomicBoolean hasJumped = new AtomicBoolean();
        InstantSource clock = () -> hasJumped.getAndSet(true) ? NOON.plus(DAY) : NOON;
        return clock.withZone(ZoneOffset.UTC);
    }

    private static void storeAlert(Sql sql, String id, Instant time) {
        sql.run(
                "INSERT INTO alerts (target, id, time, kind, subject, text, data, attempts)"
                        + " VALUES ('elsewhere', ?, ?, 'failure', '', '', '{}', 0)",
                id,
                time.toEpochMilli());
    }

    @Test
    void waitingAlertsDoNotExpire() {
        try (TestServer server = new TestServer(Map.of("isobar.webhooks.max-age", "36500d"))) {
            Sql sql = new Sql(server);
            storeAlert(sql, "old", NOON.minus(Duration.ofHours(3)));
            storeAlert(sql, "recent", NOON.minus(Duration.ofHours(1)));

            server.restart(Map.of("isobar.webhooks.max-age", "2h"), jumpingFromNoon());

            await().atMost(ApiClient.PATIENCE)
                    .until(() -> sql.text("SELECT COUNT(*) FROM alerts WHERE id = 'old'"), "0"::equals);
            assertThat(sql.text("SELECT COUNT(*) FROM alerts")).isEqualTo("1");
        }
    }

    @Test
    void aScheduleDoesNotStartTomorrowsEvent() {
        try (TestServer server = new TestServer()) {
            LocalDate today = LocalDate.ofInstant(NOON, ZoneOffset.UTC);
            List.of(today, today.plusDays(1))
                    .forEach(day -> server.venues.simulator().list(SyntheticDay.generate("london", day, 1)));
            server.restart(Map.of(), jumpingFromNoon());
            ApiClient api = server.admin();
            await().atMost(ApiClient.PATIENCE)
                    .until(() -> server.server().node().isLeader());

            api.post(
                            "schedules",
                            Map.of("id", "daily", "strategy", "metronome", "cities", List.of("london"), "daysAhead", 0))
                    .expect(201);

            assertThat(await().atMost(ApiClient.PATIENCE).until(() -> api.all("sessions"), all -> !all.isEmpty()))
                    .extracting(session -> session.get("id").asText())
                    .containsExactly("daily~london~" + today);
        }
    }

    /** Otherwise no other node could step in for a day, should this one lose the store. */
    @Test
    void aSenderGivesBackTheTimeThatItTookByAFastClock() {
        try (Receiver receiver = new Receiver();
                TestServer server = new TestServer(Map.of("isobar.webhooks.url", receiver.url("/hook")))) {
            Sql sql = new Sql(server);
            Alert alert = new Alert(Alert.Kind.FAILURE, "a", "text", "{}");
            server.server().node().monitor().alerts().accept(alert);
            await().atMost(ApiClient.PATIENCE).until(() -> receiver.tried.size() == 1);
            sql.run("UPDATE alert_senders SET expires_at = expires_at + ?", DAY.toMillis());

            server.server().node().monitor().alerts().accept(alert);
            await().atMost(ApiClient.PATIENCE).until(() -> receiver.tried.size() == 2);

            assertThat(Instant.ofEpochMilli(Long.parseLong(sql.text("SELECT expires_at FROM alert_senders"))))
                    .isBefore(Instant.now().plus(Duration.ofMinutes(1)));
        }
    }
}
