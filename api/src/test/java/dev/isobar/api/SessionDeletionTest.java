package dev.isobar.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.isobar.api.harness.ApiClient;
import dev.isobar.api.harness.TestServer;
import dev.isobar.api.harness.TestVenues;
import dev.isobar.core.Micros;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.simulator.SyntheticDay;
import dev.isobar.simulator.Venue;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class SessionDeletionTest {
    private static TestServer server;
    private static ApiClient ann;

    @BeforeAll
    static void start() {
        server = new TestServer();
        ann = server.as("ann", "trader");
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    private static ApiClient.Response delete(ApiClient client, String id) {
        return client.send("DELETE", "sessions/" + id, null);
    }

    @Test
    void onlyASessionThatHasEndedAndHoldsNothingGoesAndItsIdIsFreeAgain() {
        Venue venue = server.venues.list("london");
        ann.start("done", "metronome", venue.slug());
        ann.awaitSession("done", session -> !session.get("positions").isEmpty());
        assertThat(delete(ann, "done").detail(409)).contains("running", "Stop it");
        ann.post("sessions/done/stop", null).expect(200);
        assertThat(delete(ann, "done").detail(409)).contains("holds");

        venue.emit(venue.event().markets().stream()
                .map(market -> new FeedEvent.Resolved(
                        0, market.marketId(), venue.event().indexOf(market.marketId()) == 0 ? Micros.ONE : 0))
                .toArray(FeedEvent[]::new));
        long lastEpoch = ann.awaitSession("done", session -> session.get("node").isNull())
                .get("epoch")
                .asLong();
        delete(server.as("bob", "trader"), "done").expect(404);
        delete(server.as("vic", "viewer"), "done").expect(403);
        delete(ann, "done").expect(204);

        ann.get("sessions/done").expect(404);
        ann.post("sessions/done/reload", null).expect(404);
        delete(ann, "done").expect(404);
        assertThat(server.admin().all("audit"))
                .anyMatch(change -> change.get("action").asText().equals("DELETE /api/v1/sessions/{id}")
                        && change.get("subject").asText().equals("done")
                        && change.get("status").asInt() == 204);

        assertThat(ann.start("done", "bidder", server.venues.list("nyc").slug())
                        .get("epoch")
                        .asLong())
                .isGreaterThan(lastEpoch);
        assertThat(ann.all("sessions/done/fills")).isEmpty();
        ann.post("sessions/done/stop", null).expect(200);
        await().atMost(ApiClient.PATIENCE)
                .until(() -> delete(server.admin(), "done").status() == 204);
    }

    @Test
    void aScheduleDoesNotStartADeletedSessionsEventAgain() {
        LocalDate tomorrow = LocalDate.now(ZoneId.of("Europe/London")).plusDays(1);
        ann.post("schedules", Map.of("id", "daily", "strategy", "bidder", "cities", List.of("london"), "daysAhead", 3))
                .expect(201);
        String first = awaitScheduled(tomorrow);
        ann.post("sessions/" + first + "/stop", null).expect(200);
        await().atMost(ApiClient.PATIENCE).until(() -> delete(ann, first).status() == 204);

        // A round goes through the days in order, so by the second of these a whole one has passed the deleted day.
        awaitScheduled(tomorrow.plusDays(2));
        awaitScheduled(tomorrow.plusDays(1));

        ann.get("sessions/" + first).expect(404);
        assertThat(ann.get("schedules/daily").expect(200).get("error").isNull()).isTrue();
    }

    private static String awaitScheduled(LocalDate date) {
        TestVenues.quote(server.venues.simulator().list(SyntheticDay.generate("london", date, 1)));
        String id = "daily~london~" + date;
        await().atMost(ApiClient.PATIENCE).until(() -> ann.get("sessions/" + id).status() == 200);
        ann.awaitStatus(id, "running");
        return id;
    }
}
