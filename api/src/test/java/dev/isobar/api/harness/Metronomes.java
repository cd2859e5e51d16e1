package dev.isobar.api.harness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Watches and audits sessions of the metronome strategy, which places one numbered order a tick. */
public final class Metronomes {
    private Metronomes() {}

    /** Each session's count of fills, as of its last commit. */
    public static Map<String, Integer> fills(ApiClient api) {
        return api.all("sessions").stream()
                .filter(session -> session.get("strategy").asText().equals("metronome"))
                .collect(Collectors.toMap(
                        session -> session.get("id").asText(),
                        session -> session.at("/state/fills").asInt()));
    }

    public static void awaitAllTrading(ApiClient api) {
        Map<String, Integer> before = fills(api);
        await().atMost(ApiClient.PATIENCE)
                .pollInterval(Duration.ofMillis(500))
                .untilAsserted(() -> assertThat(fills(api))
                        .isNotEmpty()
                        .allSatisfy((id, fills) -> assertThat(fills).as(id).isGreaterThan(before.get(id) + 1)));
    }

    /** Pauses the session to hold it still, checks that its checkpoint, orders, fills and cash agree, and resumes it. */
    public static void audit(ApiClient api, String id, List<JsonNode> fillsReportedEarlier) {
        JsonNode session = await().atMost(ApiClient.PATIENCE)
                .until(() -> api.post("sessions/" + id + "/pause", null), paused -> paused.status() != 503)
                .expect(200);
        List<JsonNode> fills = api.all("sessions/" + id + "/fills");
        BigDecimal spent = fills.stream()
                .map(fill -> fill.get("qty")
                        .decimalValue()
                        .multiply(fill.get("px").decimalValue())
                        .movePointLeft(2)
                        .add(fill.get("fee").decimalValue()))
                .reduce(BigDecimal.ZERO, BigDecimal::add);

        assertThat(fills.subList(0, fillsReportedEarlier.size())).isEqualTo(fillsReportedEarlier);
        assertThat(fills).hasSize(session.at("/state/fills").asInt());
        assertThat(api.all("sessions/" + id + "/orders").stream()
                        .map(order -> order.get("reason").asInt()))
                .containsExactlyElementsOf(
                        IntStream.rangeClosed(1, session.at("/state/placed").asInt())
                                .boxed()
                                .toList());
        assertThat(session.get("cash").decimalValue().add(spent))
                .isEqualByComparingTo(session.get("initialCash").decimalValue());
        assertThat(api.all("sessions/" + id + "/logs"))
                .noneMatch(line -> line.get("message").asText().equals("shut down"));
        await().atMost(ApiClient.PATIENCE)
                .until(() -> api.post("sessions/" + id + "/resume", null), resumed -> resumed.status() != 503)
                .expect(200);
    }
}
