package dev.isobar.api.fx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.actors.Json;
import dev.isobar.api.harness.ApiClient;
import dev.isobar.api.harness.TestVenues;
import dev.isobar.core.market.Granularity;
import dev.isobar.core.market.Instruments;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class PaperBrokerTest extends BrokerContract {
    @Override
    String mode() {
        return "paper";
    }

    @Test
    void sessionsShareOneStreamAndSendNoOrder() {
        Instruments.MAJORS.forEach(instrument -> quote(instrument, "1.1", "1.1002"));
        startPuppet("paper", "[[['buy', 100, 'EUR_USD']]]", "", "");
        resultsAfterTick(1);
        assertThat(post("puppet", "paper", "").expect(201).get("instruments")).hasSize(7);
        resultsAfterTick(7);
        await().atMost(ApiClient.PATIENCE)
                .until(() -> oanda.priceStreams().equals(List.of(Set.copyOf(Instruments.MAJORS))));
        assertThat(oanda.orders()).isEmpty();
    }

    @Test
    void anEventIsRefusedAndSoIsAReloadIntoTheOtherStyle() {
        assertThat(post("puppet", "paper", ", 'event': 'x'").detail(422)).contains("Leave event out");
        startPuppet("paper", "[]", "", "");
        assertThat(api().post("sessions/" + id + "/reload", Map.of("strategy", "metronome"))
                        .detail(422))
                .contains("needs a class-style strategy");
    }

    @Test
    void eachRecoveryModeRestartsInItsOwnWayAndRepeatsNoOrder() throws IOException {
        long minuteMs = Granularity.M1.startOf(clockMs.addAndGet(600_000));
        for (String price : List.of("1.11", "1.12", "1.13")) {
            quote("GBP_USD", price, price);
            quote("EUR_USD", price, price);
            clockMs.addAndGet(60_000);
        }
        Map<String, List<String>> diaries = Map.of(
                "clean",
                List.of("init"),
                "checkpoint",
                List.of("init", "restore 2"),
                "custom",
                List.of("recover 100 EUR_USD"),
                "backfill",
                List.of(
                        "init",
                        (minuteMs + 60_000) + " EUR_USD 1.11",
                        (minuteMs + 60_000) + " GBP_USD 1.11",
                        (minuteMs + 120_000) + " EUR_USD 1.12",
                        (minuteMs + 120_000) + " GBP_USD 1.12"));
        Map<String, String> ids = new HashMap<>();
        String source = Files.readString(TestVenues.strategies().resolve("diarist.ts"));
        for (String mode : diaries.keySet()) {
            Files.writeString(
                    server.dataDir.resolve("shared/strategies/" + mode + ".ts"),
                    source.replace("\"clean\"", "\"" + mode + "\""));
            assertThat(post(mode, "paper", "").expect(201).get("status").asText())
                    .isNotEqualTo("failed");
            api().awaitSession(id, session -> session.get("state").size() == 2);
            ids.put(mode, id);
        }
        server.restart();
        diaries.forEach((mode, diary) -> {
            JsonNode session = api().awaitSession(
                            ids.get(mode),
                            now -> now.get("state").equals(Json.MAPPER.valueToTree(diary))
                                    && now.get("status").asText().equals("running"));
            assertThat(session.at("/positions/0/units").asInt()).as(mode).isEqualTo(100);
            assertThat(api().all("sessions/" + ids.get(mode) + "/fills"))
                    .as(mode)
                    .hasSize(1);
        });
    }
}
