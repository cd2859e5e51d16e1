package dev.isobar.cli.split;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.api.harness.ApiClient;
import dev.isobar.api.harness.TestVenues;
import dev.isobar.core.Micros;
import dev.isobar.simulator.Simulator;
import dev.isobar.simulator.Venue;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Live sessions that order all the time, on both venues, and their audit against what the venues themselves hold. */
final class LiveMetronomes {
    private static final List<String> INSTRUMENTS = List.of("EUR_USD", "GBP_USD", "AUD_USD", "NZD_USD");
    private static final int EVENTS = 5;
    private static final int SESSION_USD = 20_000;
    private static final Duration QUOTE_INTERVAL = Duration.ofSeconds(1);

    private final Simulator simulator;
    private final long walletMicros;
    private final List<String> onPolymarket = new ArrayList<>();
    private final Map<String, String> instruments = new LinkedHashMap<>();

    LiveMetronomes(TestVenues venues, ApiClient api) {
        this.simulator = venues.simulator();
        simulator.clob().transfer("1", 0, Micros.of(EVENTS * SESSION_USD));
        this.walletMicros = simulator.clob().cashMicros();
        for (int n = 0; n < EVENTS; n++) {
            Venue venue = venues.list("london");
            venues.keepQuoting(venue, QUOTE_INTERVAL);
            onPolymarket.add("pm" + n);
            api.post(
                            "sessions",
                            Map.of(
                                    "id",
                                    onPolymarket.getLast(),
                                    "strategy",
                                    "metronome",
                                    "mode",
                                    "live",
                                    "event",
                                    venue.slug(),
                                    "cash",
                                    SESSION_USD,
                                    "limits",
                                    Map.of("maxExposureUsd", SESSION_USD, "maxOrdersPerMinute", 1_000)))
                    .expect(201);
        }
        Runnable quote =
                () -> INSTRUMENTS.forEach(instrument -> simulator.oanda().quote(instrument, "1.1", "1.1002"));
        quote.run();
        venues.system()
                .scheduler()
                .scheduleWithFixedDelay(
                        QUOTE_INTERVAL, QUOTE_INTERVAL, quote, venues.system().executionContext());
        for (String instrument : INSTRUMENTS) {
            String id = "fx" + instruments.size();
            instruments.put(id, instrument);
            api.post(
                            "sessions",
                            Map.of(
                                    "id",
                                    id,
                                    "strategy",
                                    "fx-metronome",
                                    "mode",
                                    "live",
                                    "cash",
                                    20_000,
                                    "config",
                                    Map.of("instrument", instrument)))
                    .expect(201);
        }
    }

    List<String> ids() {
        return Stream.concat(onPolymarket.stream(), instruments.keySet().stream())
                .toList();
    }

    /** The orders that either venue has taken so far. */
    int ordersAtVenues() {
        return simulator.clob().orders().size() + simulator.oanda().orders().size();
    }

    void awaitAllTrading(ApiClient api) {
        Map<String, Integer> before = new HashMap<>();
        await().atMost(ApiClient.PATIENCE)
                .pollInterval(Duration.ofMillis(500))
                .untilAsserted(() -> assertThat(api.all("sessions"))
                        .hasSameSizeAs(ids())
                        .allSatisfy(session -> {
                            int fills = session.at("/state/fills").asInt();
                            assertThat(fills)
                                    .as("%s", session)
                                    .isGreaterThan(before.computeIfAbsent(
                                                    session.get("id").asText(), _ -> fills)
                                            + 1);
                        }));
    }

    /** Holds the sessions still meanwhile. */
    void audit(ApiClient api) {
        command(api, "pause");
        // An order may still be on its way, or its fill.
        await().atMost(ApiClient.PATIENCE).pollInterval(Duration.ofMillis(500)).untilAsserted(() -> {
            auditPolymarket(api);
            instruments.forEach((id, instrument) -> auditOanda(api, id, instrument));
        });
        command(api, "resume");
    }

    private void command(ApiClient api, String command) {
        ids().forEach(id -> await().atMost(ApiClient.PATIENCE)
                .until(() -> api.post("sessions/" + id + "/" + command, null), reply -> reply.status() != 503)
                .expect(200));
    }

    private void auditPolymarket(ApiClient api) {
        List<String> filledOrders = new ArrayList<>();
        BigDecimal spent = BigDecimal.ZERO;
        for (String id : onPolymarket) {
            JsonNode session = api.session(id);
            List<JsonNode> orders = api.all("sessions/" + id + "/orders");
            assertThat(orders)
                    .as("each order that %s numbered is stored once", id)
                    .extracting(order -> order.get("reason").asInt())
                    .isEqualTo(
                            IntStream.rangeClosed(1, session.at("/state/placed").asInt())
                                    .boxed()
                                    .toList());
            assertThat(api.all("sessions/" + id + "/fills"))
                    .as("%s heard of each fill once", id)
                    .hasSize(session.at("/state/fills").asInt());
            orders.stream()
                    .filter(order -> order.get("filledQty").asDouble() > 0)
                    .forEach(order -> filledOrders.add(order.get("venueOrderId").asText()));
            spent = spent.add(session.get("initialCash")
                    .decimalValue()
                    .subtract(session.get("cash").decimalValue()));
        }
        assertThat(simulator.clob().orders()).containsExactlyInAnyOrderElementsOf(filledOrders);
        assertThat(Micros.of(spent)).isEqualTo(walletMicros - simulator.clob().cashMicros());
    }

    private void auditOanda(ApiClient api, String id, String instrument) {
        List<Integer> atVenue = simulator.oanda().orders().stream()
                .filter(order -> order.get("instrument").asText().equals(instrument))
                .map(order -> order.get("units").asInt())
                .toList();
        JsonNode session = api.session(id);
        assertThat(atVenue)
                .as("the sizes of %s", id)
                .doesNotHaveDuplicates()
                .hasSize(session.at("/state/fills").asInt());
        assertThat(api.all("sessions/" + id + "/fills"))
                .extracting(fill -> fill.get("units").asInt())
                .containsExactlyInAnyOrderElementsOf(atVenue);
        assertThat(session.at("/positions/0/units").asLong())
                .isEqualTo(simulator.oanda().netUnits(instrument));
    }
}
