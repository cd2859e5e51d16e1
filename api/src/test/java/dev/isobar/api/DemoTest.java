package dev.isobar.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.api.demo.Demo;
import dev.isobar.api.harness.ApiClient;
import org.junit.jupiter.api.Test;

class DemoTest {
    @Test
    void everySampleSessionTrades() {
        try (Demo demo = new Demo()) {
            ApiClient api = new ApiClient(demo.start(0).address(), demo.token());

            assertThat(api.all("sessions"))
                    .extracting(session -> session.get("strategy").asText())
                    .contains("london-weather-brackets", "negrisk-sum-arb");
            for (JsonNode session : api.all("sessions")) {
                await(session.get("id").asText())
                        .atMost(ApiClient.PATIENCE)
                        .until(() -> !api.all("sessions/" + session.get("id").asText() + "/fills")
                                .isEmpty());
            }
        }
    }
}
