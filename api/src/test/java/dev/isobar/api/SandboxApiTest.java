package dev.isobar.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.api.harness.ApiClient;
import dev.isobar.api.harness.TestServer;
import dev.isobar.api.harness.TestVenues;
import dev.isobar.simulator.Venue;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class SandboxApiTest {
    private static final Map<String, String> SOURCES = Map.of(
            "/main.ts", "import { two } from 'numbers'; export const four: number = two * 2;",
            "/lib/two.ts", "export const two = 2;");
    private static final Map<String, Object> IMPORT_MAP = Map.of("imports", Map.of("numbers", "./lib/two.ts"));

    private static TestServer server;
    private static ApiClient api;

    @BeforeAll
    static void start() {
        server = new TestServer(Map.of(
                "isobar.strategies.fetch.allow",
                List.of("127.0.0.1"),
                "isobar.sessions.cpu.share",
                0.5,
                "isobar.sessions.cpu.burst",
                "1ms"));
        api = server.admin();
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    private static JsonNode compile(Map<String, ?> options) {
        Map<String, Object> body =
                new HashMap<>(Map.of("root", "/main.ts", "sources", SOURCES, "importMap", IMPORT_MAP, "check", false));
        body.putAll(options);
        return api.post("compile", body).expect(200);
    }

    @Test
    void compilesToFilesOrToABundle() {
        JsonNode apart = compile(Map.of("compilerOptions", Map.of("outDir", "out")));
        assertThat(apart.get("files").fieldNames())
                .toIterable()
                .containsExactly("main.ts.js", "main.ts.js.map", "lib/two.ts.js", "lib/two.ts.js.map");
        assertThat(apart.get("files").get("main.ts.js").asText())
                .contains("from \"./lib/two.ts.js\";", "four = two * 2");
        assertThat(apart.get("ignoredOptions")).hasToString("[\"outDir\"]");

        JsonNode bundled = compile(Map.of("bundle", "esm"));
        assertThat(bundled.get("files").get("bundle.js").asText())
                .contains("const two = 2;", "export { four };")
                .doesNotContain("import");
    }

    @Test
    void aMistakeInTheSourcesIsADiagnosticAndOneInTheRequestAProblem() {
        JsonNode result = compile(Map.of("importMap", Map.of()));
        assertThat(result.get("files")).isEmpty();
        assertThat(result.at("/diagnostics/0/file").asText()).isEqualTo("main.ts");
        assertThat(result.at("/diagnostics/0/column").asInt()).isEqualTo(21);
        assertThat(api.post("compile", Map.of("root", "a.ts", "sources", Map.of("a.ts", 1)))
                        .detail(400))
                .contains("sources");
    }

    @Test
    void aSessionFetchesFromAGrantedHost() {
        Map<String, Object> request = Map.of(
                "id",
                "fetches",
                "strategy",
                "fetcher",
                "mode",
                "paper",
                "event",
                server.venues.list("london").slug(),
                "config",
                Map.of("url", server.server().address() + "/healthz"));

        assertThat(api.post("sessions", request).expect(201).at("/state/reply").asText())
                .isEqualTo("status 200");
    }

    @Test
    void heavySessionsAreSlowedButMissNothingWhileANeighbourTrades() {
        Venue venue = server.venues.list("london");
        List<String> burners = List.of("burner-1", "burner-2", "burner-3");
        burners.forEach(id -> api.start(id, "burner", venue.slug()));
        api.start("neighbour", "metronome", venue.slug());

        for (int round = 1; round <= 3; round++) {
            int fills = round;
            api.awaitSession("neighbour", session -> session.at("/state/fills").asInt() >= fills);
            TestVenues.quote(venue);
        }
        burners.forEach(id -> assertThat(
                        api.awaitSession(id, session -> session.at("/state/ask").asDouble() > 0)
                                .get("restarts")
                                .asInt())
                .isZero());
    }
}
