package dev.isobar.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dev.isobar.actors.monitor.Webhooks;
import dev.isobar.actors.settings.Settings;
import dev.isobar.api.harness.ApiClient;
import dev.isobar.api.harness.Portfolios;
import dev.isobar.cli.demo.Demo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoTest {
    @Test
    void itsMadeUpFillsReachNoWebhookOfTheUsers() {
        Config users = ConfigFactory.parseString(
                "isobar.webhooks { url = \"http://127.0.0.1:1/a\", more = [{ url = \"http://127.0.0.1:1/b\" }] }");
        Config demo = ConfigFactory.parseResources(Demo.class, "demo.conf");

        assertThat(Webhooks.targets(Settings.load(null, users))).hasSize(2);
        assertThat(Webhooks.targets(Settings.load(null, demo.withFallback(users))))
                .isEmpty();
    }

    @Test
    void everySampleSessionTradesAndThePortfolioRollsOnToTheNextDay() {
        try (Demo demo = new Demo()) {
            ApiClient api = new ApiClient(demo.start(0).address(), demo.token());

            assertThat(api.all("sessions"))
                    .extracting(session -> session.get("strategy").asText())
                    .startsWith("weather-portfolio")
                    .contains("london-weather-brackets", "negrisk-sum-arb");
            for (JsonNode session : api.all("sessions")) {
                await(session.get("id").asText())
                        .atMost(ApiClient.PATIENCE)
                        .until(() -> !api.all("sessions/" + session.get("id").asText() + "/fills")
                                .isEmpty());
            }
            assertThat(demo.sessions()).hasSameSizeAs(api.all("sessions"));
            assertThat(demo.status().line(Duration.ofSeconds(65)))
                    .matches("1:05  [\\d,]+ fills  profit [+-]\\$[\\d,.]+  (London|NYC|Paris|Chicago|Tokyo) (high|low) "
                            + ".*°[CF].*: (bought|sold) [\\d.]+ (YES|NO) at [\\d.]+¢");
            Set<String> first = Set.copyOf(Portfolios.events(api, "all-cities"));
            await().atMost(ApiClient.PATIENCE)
                    .untilAsserted(() -> assertThat(Portfolios.events(api, "all-cities"))
                            .anyMatch(event -> event.startsWith("lowest-") && event.endsWith(" settled"))
                            .anyMatch(event -> event.endsWith(" open") && !first.contains(event)));
        }
    }

    @Test
    void aUsersOwnStrategyRunsAloneAndTheStatusTellsOfItsCrash(@TempDir Path folder) throws IOException {
        Path strategy = Files.writeString(folder.resolve("my strategy.ts"), """
                export const onInit = () => ops.declareManifest({ feeds: ["book"] });
                export const onTick = () => { throw new Error("clumsy"); };
                """);
        try (Demo demo = new Demo()) {
            ApiClient api = new ApiClient(demo.start(0, strategy.toString()).address(), demo.token());

            assertThat(demo.sessions()).singleElement().asString().contains("my strategy.ts", "today's high in London");
            await().atMost(ApiClient.PATIENCE)
                    .untilAsserted(() -> assertThat(demo.status().line(Duration.ZERO))
                            .containsPattern("mine is (recovering|failed): .*clumsy at my strategy.ts:2:"));

            Files.copy(Path.of("../strategies/starters/function.ts"), strategy, StandardCopyOption.REPLACE_EXISTING);
            api.post("sessions/mine/reload", Map.of()).expect(200);
            await().atMost(ApiClient.PATIENCE)
                    .untilAsserted(() ->
                            assertThat(demo.status().line(Duration.ZERO)).contains("London high", "bought 25 YES"));
        }
    }
}
