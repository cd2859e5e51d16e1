package dev.isobar.cli.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dev.isobar.actors.Folders;
import dev.isobar.actors.Json;
import dev.isobar.actors.format.InputCodec;
import dev.isobar.actors.format.StoredFormat;
import dev.isobar.actors.settings.Settings;
import dev.isobar.api.Server;
import dev.isobar.api.harness.ApiClient;
import dev.isobar.api.harness.Portfolios;
import dev.isobar.api.harness.TestVenues;
import dev.isobar.api.release.Samples;
import dev.isobar.api.release.TradingFixture;
import dev.isobar.cli.harness.Cli;
import dev.isobar.core.gateway.VenueCommand;
import dev.isobar.core.gateway.VenueLink;
import dev.isobar.core.polymarket.ClobAccount;
import dev.isobar.core.polymarket.ClobBrief;
import dev.isobar.core.polymarket.ClobOrder;
import dev.isobar.core.session.Input;
import dev.isobar.feeds.FeedSettings;
import dev.isobar.feeds.gateway.Gateway;
import dev.isobar.feeds.polymarket.clob.PolymarketGateway;
import dev.isobar.simulator.ClobVenue;
import dev.isobar.simulator.OandaVenue;
import dev.isobar.simulator.SyntheticDay;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Takes over from a node of each release that was killed with orders on their way to both venues. */
@ParameterizedClass
@MethodSource("dev.isobar.cli.release.ReleasedDataTest#releases")
class ReleasedTradingTest {
    @Parameter
    Path release;

    private static Path fixture;
    private static Path dataDir;
    private static JsonNode then;
    private static TestVenues venues;
    private static Server server;
    private static ApiClient api;

    @BeforeParameterizedClassInvocation
    static void takeOver(Path release) throws Exception {
        fixture = release.resolve("trading");
        dataDir = Folders.temporary("isobar-released");
        then = Json.parse(Files.readString(fixture.resolve("api.json")));
        unpack(dataDir);
        TestVenues.installStrategies(dataDir);
        venues = new TestVenues();
        Config config = Settings.load(
                null,
                ConfigFactory.parseMap(TradingFixture.SETTINGS)
                        .withFallback(venues.simulator().config())
                        .withFallback(ConfigFactory.parseResources("test-server.conf")));
        giveOandaEveryOrder();
        givePolymarketTheFirstOrder(config);
        server = Server.start(config, dataDir, 0);
        api = new ApiClient(server.address(), ApiClient.ADMIN_TOKEN);
    }

    private static void unpack(Path folder) throws IOException {
        try (InputStream database = new GZIPInputStream(Files.newInputStream(fixture.resolve("isobar.db.gz")))) {
            Files.copy(database, folder.resolve("isobar.db"));
        }
    }

    private static void giveOandaEveryOrder() {
        venues.simulator().oanda().quote("EUR_USD", "1.1", "1.1002");
        ApiClient oanda = new ApiClient(
                URI.create("http://127.0.0.1:" + venues.simulator().port()), "token-for-tests");
        for (JsonNode stored : then.at("/sessions/oanda-in-flight/orders")) {
            boolean stop = stored.get("type").asText().equals("stop");
            ObjectNode order = Json.object()
                    .put("type", stop ? "STOP" : "MARKET")
                    .put("instrument", "EUR_USD")
                    .put("units", (stop ? "-" : "") + stored.get("units").asText());
            if (stop) {
                order.put("price", stored.get("price").asText());
            }
            order.putObject("clientExtensions").set("id", stored.get("clientId"));
            oanda.post("/v3/accounts/101-004-7654321-009/orders", Map.of("order", order))
                    .expect(201);
        }
    }

    private static void givePolymarketTheFirstOrder(Config config) throws SQLException, IOException {
        venues.list("london");
        JsonNode order;
        try (Connection store = DriverManager.getConnection("jdbc:sqlite:" + dataDir.resolve("isobar.db"));
                Statement query = store.createStatement();
                ResultSet row =
                        query.executeQuery("SELECT state FROM session_states WHERE id = 'polymarket-in-flight'")) {
            assertThat(row.next()).isTrue();
            order = Json.parse(row.getString(1))
                    .at("/value/session/desk")
                    .findValue("orders")
                    .get(0);
        }
        PolymarketGateway gateway = new PolymarketGateway(venues.system(), FeedSettings.from(config));
        ClobBrief nothing = new ClobBrief(List.of(), List.of(), List.of());
        String account = gateway.newAccount(0).wallet().accountKey();
        Gateway.Connection connection =
                gateway.connect(new VenueLink(ClobAccount.VENUE, account, "1", "0", List.of(), nothing), _ -> {});
        connection.send(
                new VenueCommand.Place(
                        order.at("/order/venueOrderId").asText(),
                        Json.MAPPER.treeToValue(order.get("terms"), ClobOrder.class)),
                System.nanoTime() + ApiClient.PATIENCE.toNanos());
        await().atMost(ApiClient.PATIENCE)
                .until(() -> !venues.simulator().clob().orders().isEmpty());
        connection.close();
    }

    @AfterParameterizedClassInvocation
    static void stop() {
        server.close();
        venues.close();
        Folders.delete(dataDir);
    }

    private static List<String> statuses(String id) {
        return api.all("sessions/" + id + "/orders").stream()
                .map(order -> order.get("status").asText())
                .toList();
    }

    @Test
    void anOandaOrderThatFilledMeanwhileIsBookedAndNotRepeated() {
        OandaVenue oanda = venues.simulator().oanda();

        JsonNode now = api.awaitSession(
                "oanda-in-flight", session -> session.at("/state/results").size() == 3);

        assertThat(now.at("/state/results/2/id").asText()).isEqualTo("o3");
        assertThat(now.at("/positions/0/units").asInt()).isEqualTo(150);
        assertThat(statuses("oanda-in-flight")).containsExactly("filled", "open", "filled");
        assertThat(oanda.orders()).hasSize(3);
    }

    @Test
    void ofTwoPolymarketOrdersTheOneThatArrivedIsBookedAndTheOtherGivenUp() {
        ClobVenue clob = venues.simulator().clob();

        JsonNode now = api.awaitSession(
                "polymarket-in-flight", session -> session.get("openOrders").isEmpty());

        assertThat(now.at("/positions/0/yes").asInt()).isEqualTo(10);
        assertThat(statuses("polymarket-in-flight")).containsExactly("filled", "cancelled");
        assertThat(clob.orders()).hasSize(1);
    }

    @Test
    void theScheduleIsAsItWasAndStartsTheNextDay() {
        JsonNode schedule = api.get("schedules/daily").expect(200);
        for (String field : List.of("strategy", "mode", "cities", "daysAhead", "cash", "config")) {
            assertThat(schedule.get(field)).as(field).isNotNull().isEqualTo(then.at("/schedule/" + field));
        }
        ObjectNode limits = then.at("/schedule/limits").deepCopy();
        assertThat(schedule.get("limits"))
                .isEqualTo(limits.putNull("maxEventExposureUsd").putNull("maxDailyLossUsd"));

        LocalDate tomorrow = LocalDate.now(ZoneId.of("America/New_York")).plusDays(1);
        venues.simulator().list(SyntheticDay.generate("nyc", tomorrow, 1));

        await().atMost(ApiClient.PATIENCE)
                .until(() -> api.get("sessions/daily~nyc~" + tomorrow).status() == 200);
    }

    @Test
    void aPortfolioASignalAnExitAndALibraryCarryOn() {
        assumeFalse(release.endsWith("0.1.0"), "it had none of them");

        Portfolios.win(Portfolios.binary(venues, "open"));
        api.awaitStatus("portfolio", "settled");
        Portfolios.audit(api, "portfolio");

        api.post("sessions/signals/signals", Map.of("name", "s", "id", "first", "value", Map.of("n", 1)))
                .expect(202);
        api.post("sessions/signals/resume", null).expect(200);
        assertThat(api.awaitSession("signals", now -> now.get("signalsWaiting").asInt() == 0)
                        .at("/state/signals"))
                .extracting(JsonNode::asText)
                .containsExactly("s 1");

        JsonNode exited = api.awaitSession("exits", now -> {
            venues.simulator().oanda().quote("EUR_USD", "1.102", "1.1022");
            return now.at("/state/fills").size() == 2;
        });
        assertThat(exited.at("/state/fills/1").asText()).startsWith("sell 100").endsWith("takeProfit");

        api.post("sessions/library/stop", null).expect(200);
        assertThat(api.awaitStatus("library", "stopped").at("/state/size").asInt())
                .isEqualTo(20);
    }

    @Test
    void everySessionReplaysAndKeepsItsFills() {
        assertThat(then.get("sessions").properties())
                .hasSizeGreaterThanOrEqualTo(6)
                .allSatisfy(stored -> {
                    String id = stored.getKey();
                    JsonNode event = stored.getValue().at("/session/event");
                    List<JsonNode> fills = stored.getValue()
                            .get("fills")
                            .valueStream()
                            .map(fill -> event.isTextual()
                                    ? fill.<ObjectNode>deepCopy().<JsonNode>set("event", event)
                                    : fill)
                            .toList();
                    assertThat(api.all("sessions/" + id + "/fills").subList(0, fills.size()))
                            .isEqualTo(fills);
                    Cli replay = Cli.run("replay", id, "--data", dataDir);
                    assertThat(replay.out()).as("%s: %s", id, replay.err()).contains("identical");
                });
    }

    @Test
    void everyStoredStateCanBeUpgraded(@TempDir Path folder) throws IOException, SQLException {
        unpack(folder);
        List<Object> states = new ArrayList<>();
        try (Connection store = DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("isobar.db"));
                Statement query = store.createStatement();
                ResultSet rows = query.executeQuery("SELECT state FROM session_states")) {
            while (rows.next()) {
                states.add(StoredFormat.read(rows.getString(1), StoredFormat.STATE.type()));
            }
        }

        assertThat(states)
                .hasSize(then.get("sessions").size())
                .asString()
                .contains("settlement=CONFIRMED", "request=buy 50 EUR_USD");
    }

    @Test
    void everyKindOfInputReadsAsItWasWritten() throws IOException {
        List<Input> stored = InputCodec.readInputs(Files.readAllBytes(fixture.resolve("inputs.bin")));

        assertThat(stored)
                .hasSizeGreaterThanOrEqualTo(36)
                .isEqualTo(Samples.inputs().subList(0, stored.size()));
    }
}
