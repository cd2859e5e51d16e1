package dev.isobar.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import dev.isobar.api.auth.Role;
import dev.isobar.api.harness.ApiClient;
import dev.isobar.api.harness.OpenApiChecker;
import dev.isobar.api.harness.TestServer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class AccessTest {
    /** These serve the pages themselves, and are no part of the API. */
    private static final Set<String> PAGES =
            Set.of("/", "/docs", "/console/{id}", "/openapi.json", "/api/v1/openapi.json");

    private static final String ANNS = "anns";
    private static TestServer server;
    private static Map<Role, ApiClient> others;
    private static ApiClient ann;

    /** One route, with the role that the OpenAPI document promises, or null for none. */
    record Route(String method, String path, Role role) {}

    @BeforeAll
    static void start() {
        server = new TestServer(Map.of(
                "isobar.caps.users.capped.max-sessions",
                2,
                "isobar.caps.users.capped.max-exposure-usd",
                100,
                "isobar.caps.users.capped.max-order-usd",
                1,
                "isobar.live",
                true));
        ann = server.as("ann", "trader");
        others = Map.of(
                Role.VIEWER,
                server.as("vic", "viewer"),
                Role.TRADER,
                server.as("bob", "trader"),
                Role.ADMIN,
                server.as("ada", "admin"));
        ann.start(ANNS, "metronome", server.venues.list("london").slug());
        ann.post("schedules", Map.of("id", ANNS, "strategy", "metronome", "cities", List.of("tokyo")))
                .expect(201);
        await().atMost(ApiClient.PATIENCE).until(() -> ann.get("/readyz").status() == 200);
        server.server().node().store().operations().putStrategy("ann", ANNS, "export const secret = 1;");
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    static Stream<Route> documented() {
        return OpenApiChecker.DOCUMENT
                .get("paths")
                .propertyStream()
                .flatMap(path -> path.getValue()
                        .propertyStream()
                        .filter(method -> !method.getKey().equals("parameters"))
                        .map(method -> new Route(
                                method.getKey().toUpperCase(Locale.ROOT),
                                path.getKey(),
                                method.getValue().has("x-role")
                                        ? Role.valueOf(method.getValue()
                                                .get("x-role")
                                                .asText()
                                                .toUpperCase(Locale.ROOT))
                                        : null)));
    }

    static Stream<Route> ofOneUsersThings() {
        return documented().filter(route -> route.path().contains("{id}") && route.role() != Role.ADMIN);
    }

    /** A body that is no object, so that a call which is let through changes nothing. */
    private static int status(ApiClient caller, Route route, String id) {
        String path = route.path().replace("{id}", id);
        return route.path().endsWith("stream")
                ? caller.statusOfStream(path)
                : caller.send(route.method(), path, route.method().equals("GET") ? null : "[]")
                        .status();
    }

    @Test
    void theDocumentHasExactlyTheServersRoutesAndRoles() {
        assertThat(server.server().endpoints().stream()
                        .filter(endpoint -> !PAGES.contains(endpoint.path()))
                        .map(endpoint -> new Route(endpoint.method().value(), endpoint.path(), endpoint.role())))
                .containsExactlyInAnyOrderElementsOf(documented().toList());
        assertThat(server.as(null).get("openapi.json").expect(200).get("paths"))
                .hasSameSizeAs(OpenApiChecker.DOCUMENT.get("paths"));
    }

    @ParameterizedTest
    @MethodSource("documented")
    void eachRouteLetsInItsRolesAndNoOthers(Route route) {
        assertThat(status(server.as(null), route, "absent")).isEqualTo(route.role() == null ? 200 : 401);
        others.forEach((role, caller) -> {
            int status = status(caller, route, "absent");
            if (route.role() == null || role.includes(route.role())) {
                assertThat(status).as(role.name()).isIn(200, 400, 404);
            } else {
                assertThat(status).as(role.name()).isEqualTo(403);
            }
        });
    }

    @ParameterizedTest
    @MethodSource("ofOneUsersThings")
    void anotherTradersIdsLookLikeNoneAtAll(Route route) {
        ApiClient bob = others.get(Role.TRADER);

        assertThat(status(bob, route, ANNS)).isIn(400, 404).isEqualTo(status(bob, route, "absent"));
    }

    @Test
    void listsShowATraderOnlyTheirOwn() {
        ApiClient bob = others.get(Role.TRADER);
        for (String list : List.of("sessions", "schedules", "strategies")) {
            assertThat(ann.all(list))
                    .as(list)
                    .anyMatch(item -> item.get("id").asText().equals(ANNS));
            assertThat(bob.all(list))
                    .as(list)
                    .noneMatch(item -> item.get("id").asText().equals(ANNS));
        }
        assertThat(bob.get("overview").expect(200).get("sessions").asInt()).isZero();
        assertThat(others.get(Role.VIEWER).session(ANNS).get("user").asText()).isEqualTo("ann");
        assertThat(bob.post("sessions", Map.of("strategy", ANNS, "mode", "paper", "event", "any"))
                        .detail(422))
                .contains("Unknown strategy");
    }

    @Test
    void liveTradingIsAGrantOfItsOwn() {
        assertThat(others.get(Role.ADMIN)
                        .post("sessions", Map.of("strategy", "metronome", "mode", "live"))
                        .detail(403))
                .contains("grant");
    }

    @Test
    void capsBoundAUsersSessionsTogetherAndTightenEachOnesLimits() {
        ApiClient capped = server.as("capped", "trader");
        String event = server.venues.list("london").slug();
        IntFunction<ApiClient.Response> start = cash -> capped.post(
                "sessions",
                Map.of("id", "capped" + cash, "strategy", "metronome", "mode", "paper", "event", event, "cash", cash));

        assertThat(start.apply(70).expect(201).at("/limits/maxExposureUsd").asInt())
                .isEqualTo(70);
        assertThat(start.apply(31).detail(422)).contains("30 is left");
        start.apply(20).expect(201);
        assertThat(start.apply(5).detail(422)).contains("cap of 2 active sessions");
        await().atMost(ApiClient.PATIENCE)
                .untilAsserted(() -> assertThat(capped.all("sessions/capped70/orders"))
                        .anyMatch(order -> order.get("statusReason").asText().contains("maxOrderUsd of 1")));
    }

    @Test
    void theAuditTrailNamesWhoChangedWhat() {
        assertThat(server.admin().all("audit"))
                .extracting(
                        change -> change.get("user").asText(),
                        change -> change.get("action").asText(),
                        change -> change.get("subject").asText(),
                        change -> change.get("status").asInt())
                .contains(
                        tuple("ann", "POST /api/v1/sessions", ANNS, 201),
                        tuple("ann", "POST /api/v1/schedules", ANNS, 201));
    }

    @Test
    void guessingTokensIsThrottledWithoutLockingOthersOut() {
        try (TestServer guarded = new TestServer(Map.of("isobar.http.failed-sign-ins", 3))) {
            ApiClient newcomer = guarded.as("newcomer", "viewer");

            assertThat(IntStream.range(0, 4)
                            .map(n -> guarded.as("guess" + n).get("me").status()))
                    .containsExactly(401, 401, 401, 429);
            newcomer.get("me").expect(429);
            guarded.admin().get("me").expect(200);
        }
    }
}
