package dev.isobar.api.release;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.actors.Json;
import dev.isobar.actors.Remote;
import dev.isobar.actors.format.InputCodec;
import dev.isobar.actors.settings.Settings;
import dev.isobar.api.harness.ApiClient;
import dev.isobar.api.harness.Portfolios;
import dev.isobar.api.harness.TestServer;
import dev.isobar.api.harness.TestVenues;
import dev.isobar.core.Micros;
import dev.isobar.core.Side;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.simulator.ClobFault;
import dev.isobar.simulator.ClobVenue;
import dev.isobar.simulator.OandaVenue;
import dev.isobar.simulator.SyntheticDay;
import dev.isobar.simulator.Venue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.apache.pekko.actor.typed.ActorRefResolver;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.serialization.SerializationExtension;
import org.apache.pekko.serialization.Serializer;
import org.apache.pekko.serialization.Serializers;

/**
 * Writes a release's {@code trading} folder: a database caught in the middle of trading on synthetic data, what the API
 * said of it, and the {@link Samples}. Run it with that release's jars, and the folder as its argument.
 */
public final class TradingFixture {
    public static final Map<String, Object> SETTINGS = Map.ofEntries(
            Map.entry("isobar.live", true),
            Map.entry("isobar.sessions.input-retention", "36500d"),
            Map.entry("isobar.feeds.polymarket.private-key", "0x" + "1d".repeat(32)),
            Map.entry("isobar.feeds.polymarket.poll", "100ms"),
            Map.entry("isobar.feeds.polymarket.reconcile-interval", "300ms"),
            Map.entry("isobar.feeds.oanda.token", "token-for-tests"),
            Map.entry("isobar.feeds.oanda.account", "101-004-7654321-009"),
            Map.entry("isobar.feeds.oanda.log-poll", "100ms"),
            Map.entry("isobar.feeds.gateway.settle-time", "500ms"));

    private static final String BUY = "{'kind': 'order', 'outcome': 'YES', 'side': 'buy', 'qty': 10, ";
    private static final String TAKE_AND_BID =
            BUY + "'limitPx': 42, 'tif': 'FAK'}, " + BUY + "'limitPx': 30, 'tif': 'GTC'}";
    private static final String PUPPET = "'strategy': 'puppet', 'cash': 10000, 'config': {'instruments': ['EUR_USD'], ";

    private final TestServer server = new TestServer(SETTINGS);
    private final OandaVenue oanda = server.venues.simulator().oanda();
    private final ClobVenue clob = server.venues.simulator().clob();
    private final Venue london = server.venues.list("london");

    private TradingFixture() {}

    public static void main(String[] arguments) throws Exception {
        Path folder = Files.createDirectories(Path.of(arguments[0]));
        TradingFixture fixture = new TradingFixture();
        try (TestServer server = fixture.server) {
            fixture.oanda.quote("EUR_USD", "1.1", "1.1002");
            fixture.runEndedSessions();
            fixture.startSchedule();
            fixture.leavePaperSessionsOpen();
            fixture.leaveOrdersInFlight();
            fixture.writeDatabase(folder);
            writeSamples(folder, server.server().node().system());
        }
    }

    private ApiClient api() {
        return server.admin();
    }

    private void post(String path, String body) {
        ApiClient.Response response = api().post(path, body == null ? null : body.replace('\'', '"'));
        response.expect(response.status() == 201 ? 201 : 200);
    }

    private void startSampler(String id, String mode, Venue venue, String config) {
        post(
                "sessions",
                "{'id': '%s', 'strategy': 'sampler', 'mode': '%s', 'event': '%s', 'cash': 100, 'limits': {'maxOrderUsd': 50}, 'config': {%s}}"
                        .formatted(id, mode, venue.slug(), config));
    }

    private void awaitFills(String id, int count) {
        api().awaitSession(id, _ -> api().all("sessions/" + id + "/fills").size() == count);
    }

    private void runEndedSessions() {
        Venue paris = server.venues.list("paris");
        String market = paris.event().markets().getFirst().marketId();
        String intents = "'intents': [" + TAKE_AND_BID + ", {'kind': 'mint', 'qty': 5}, {'kind': 'merge', 'qty': 2}]";
        startSampler("paper-settled", "paper", paris, intents + ", 'url': 'http://127.0.0.1:1/'");
        awaitFills("paper-settled", 1);
        paris.emit(
                new FeedEvent.Traded(0, market, Side.SELL, 290_000, Micros.of(4)),
                new FeedEvent.TickSizeChanged(0, market, 1_000));
        awaitFills("paper-settled", 2);
        post("sessions/paper-settled/reload", "{'config': {'intents': []}}");
        post("sessions/paper-settled/pause", null);
        post("sessions/paper-settled/resume", null);
        post("kill-switch", "{}");
        api().send("DELETE", "kill-switch", null).expect(200);
        server.restart();
        api().awaitStatus("paper-settled", "running");
        paris.advanceTo(Long.MAX_VALUE);
        api().awaitStatus("paper-settled", "settled");

        Venue seoul = server.venues.list("seoul");
        startSampler(
                "polymarket-settled", "live", seoul, "'intents': [" + TAKE_AND_BID + ", {'kind': 'mint', 'qty': 5}]");
        api().awaitSession(
                        "polymarket-settled", now -> now.at("/positions/0/yes").asInt() == 15 && clob.isSettled());
        post("sessions/polymarket-settled/pause", null);
        seoul.advanceTo(Long.MAX_VALUE);
        api().awaitSession(
                        "polymarket-settled",
                        now -> now.get("positions").isEmpty() && now.get("node").isNull());

        oanda.quote("EUR_USD", "1.1", "1.1002");
        post(
                "sessions",
                "{'id': 'fx-failed', 'mode': 'paper', " + PUPPET
                        + "'careless': true, 'ticks': [[['getCandles', 'EUR_USD', 'M1', 2], ['buy', 100, 'EUR_USD']], [['closePosition', 'GBP_USD']]]}}");
        api().awaitSession("fx-failed", now -> {
            oanda.quote("EUR_USD", "1.1", "1.1002");
            return now.get("status").asText().equals("failed");
        });
    }

    private void startSchedule() {
        TestVenues.quote(server.venues
                .simulator()
                .list(SyntheticDay.generate("nyc", LocalDate.now(ZoneId.of("America/New_York")), 1)));
        post(
                "schedules",
                "{'id': 'daily', 'strategy': 'taker', 'cities': ['nyc'], 'daysAhead': 1, 'cash': 200, 'config': {'note': 'é'}, 'limits': {'maxLossUsd': 50}}");
        JsonNode started = await().atMost(ApiClient.PATIENCE)
                .until(() -> api().get("sessions?schedule=daily").json().get("items"), items -> !items.isEmpty());
        String id = started.at("/0/id").asText();
        awaitFills(id, 1);
        post("sessions/" + id + "/stop", null);
    }

    /** A portfolio half settled, a signal that waits, a position with an exit, and code with a library. */
    private void leavePaperSessionsOpen() throws IOException {
        Venue settled = Portfolios.binary(server.venues, "settled");
        Portfolios.binary(server.venues, "open");
        Portfolios.start(api(), "portfolio", Map.of("slugs", List.of("settled", "open")))
                .expect(201);
        Portfolios.awaitTold(api(), "portfolio", "filled settled", "filled open");
        Portfolios.win(settled);
        Portfolios.awaitTold(api(), "portfolio", "settled settled");

        api().start("signals", "signal-follower", london.slug());
        api().awaitStatus("signals", "running");
        post("sessions/signals/pause", null);
        api().post("sessions/signals/signals", Map.of("name", "s", "id", "first", "value", Map.of("n", 1)))
                .expect(202);

        oanda.quote("EUR_USD", "1.1", "1.1002");
        post(
                "sessions",
                "{'id': 'exits', 'mode': 'paper', " + PUPPET
                        + "'notesFills': true, 'ticks': [[['buy', 100, 'EUR_USD', 'market', null, {'takeProfit': 1.101}]]]}}");
        api().awaitSession("exits", now -> {
            oanda.quote("EUR_USD", "1.1", "1.1002");
            return now.at("/state/fills").size() == 1;
        });

        Path shared = server.dataDir.resolve("shared/strategies");
        Files.writeString(
                Files.createDirectories(shared.resolve("node_modules/sizes")).resolve("index.js"),
                "exports.size = (n) => n * 10;");
        Files.copy(Settings.home().resolve("api/src/test/resources/libraries/sized.mjs"), shared.resolve("sized.ts"));
        api().start("library", "sized", london.slug());
        api().awaitSession("library", now -> now.at("/state/size").asInt() == 20);
    }

    private void leaveOrdersInFlight() {
        oanda.quote("EUR_USD", "1.1", "1.1002");
        post(
                "sessions",
                "{'id': 'oanda-in-flight', 'mode': 'live', " + PUPPET
                        + "'ticks': [[['buy', 100, 'EUR_USD'], ['sell', 100, 'EUR_USD', 'stop', 1.09]], [['buy', 50, 'EUR_USD']]]}}");
        api().awaitSession("oanda-in-flight", now -> now.at("/state/results").size() == 2);
        oanda.failNextOrder(OandaVenue.Fault.HOLD_REQUEST);
        oanda.quote("EUR_USD", "1.1", "1.1002");
        await().atMost(ApiClient.PATIENCE).until(() -> oanda.heldOrders() == 1);

        clob.failNextPosts(ClobFault.HOLD_REQUEST, ClobFault.HOLD_REQUEST);
        startSampler("polymarket-in-flight", "live", london, "'intents': [" + TAKE_AND_BID + "]");
        api().awaitSession("polymarket-in-flight", now -> now.get("openOrders").size() == 2);
    }

    private void writeDatabase(Path folder) throws Exception {
        StoredSessions.writeDatabase(server.dataDir, folder);
        ObjectNode said = Json.object();
        said.set("schedule", api().get("schedules/daily").expect(200));
        said.set("sessions", StoredSessions.asTold(api()));
        Files.writeString(folder.resolve("api.json"), said.toPrettyString() + "\n");
    }

    private static void writeSamples(Path folder, ActorSystem<?> system) throws Exception {
        Files.write(folder.resolve("inputs.bin"), InputCodec.writeInputs(Samples.inputs()));

        ArrayNode messages = Json.MAPPER.createArrayNode();
        for (Remote message : Samples.messages(ActorRefResolver.get(system))) {
            Serializer serializer = SerializationExtension.get(system).findSerializerFor(message);
            messages.addObject()
                    .put("serializer", serializer.identifier())
                    .put("manifest", Serializers.manifestFor(serializer, message))
                    .put(
                            "bytes",
                            SerializationExtension.get(system)
                                    .serialize(message)
                                    .get());
        }
        Files.writeString(folder.resolve("messages.json"), messages.toPrettyString() + "\n");
    }
}
