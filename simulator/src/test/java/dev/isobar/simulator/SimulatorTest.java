package dev.isobar.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.typesafe.config.ConfigFactory;
import dev.isobar.core.BadInputException;
import dev.isobar.core.Side;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.core.market.Level;
import dev.isobar.simulator.http.Wire;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.WebSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The wire as the JDK's own client sees it. The feeds' tests cover the rest, from the other end. */
class SimulatorTest {
    private static final Day DAY = SyntheticDay.generate("nyc", LocalDate.of(2026, 7, 14), 1);
    private static final String MARKET = DAY.event().markets().get(5).marketId();
    private static ActorTestKit kit;

    private final Simulator simulator = Simulator.start(kit.system());
    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final BlockingQueue<String> frames = new LinkedBlockingQueue<>();

    @BeforeAll
    static void startSystem() {
        kit = ActorTestKit.create(ConfigFactory.parseString("pekko.loglevel = WARNING"));
    }

    @AfterAll
    static void stopSystem() {
        kit.shutdownTestKit();
    }

    @AfterEach
    void stop() {
        http.shutdownNow();
        simulator.close();
    }

    @Test
    void everyServiceIsPointedAtLoopback() {
        assertThat(simulator.environment())
                .containsOnlyKeys(
                        "ISOBAR_POLYMARKET_WS_URL",
                        "ISOBAR_POLYMARKET_USER_WS_URL",
                        "ISOBAR_POLYMARKET_RELAYER_URL",
                        "ISOBAR_POLYMARKET_GEOBLOCK_URL",
                        "ISOBAR_POLYGON_RPC_URL",
                        "ISOBAR_GAMMA_URL",
                        "ISOBAR_CLOB_URL",
                        "ISOBAR_FORECAST_URL",
                        "ISOBAR_ENSEMBLE_URL",
                        "ISOBAR_METAR_URL",
                        "ISOBAR_OANDA_URL",
                        "ISOBAR_OANDA_STREAM_URL")
                .allSatisfy((_, url) ->
                        assertThat(URI.create(url)).hasHost("127.0.0.1").hasPort(simulator.port()));
    }

    @Test
    void theSocketSpeaksAsTheVenueDoes() throws Exception {
        Venue venue = simulator.list(DAY);
        venue.emit(new FeedEvent.Snapshot(
                0, MARKET, List.of(new Level(300_000, 5_000_000), new Level(200_000, 5_000_000)), List.of()));
        JsonNode market = Wire.parse(get("/events?slug=" + venue.slug()).body()).at("/0/markets/5");
        String subscription = "{\"type\":\"market\",\"assets_ids\":"
                + market.path("clobTokenIds").asText() + "}";
        WebSocket socket = connect();

        socket.sendText(subscription, true).join();
        JsonNode books = Wire.parse(nextFrame());
        assertThat(books.at("/0/bids").findValuesAsText("price")).containsExactly("0.2", "0.3");
        assertThat(books.at("/1/asks").findValuesAsText("price")).containsExactly("0.8", "0.7");

        venue.emit(new FeedEvent.LevelChanged(0, MARKET, Side.BUY, 300_000, 0));
        assertThat(Wire.parse(nextFrame()).path("price_changes"))
                .map(entry -> Stream.of("side", "price", "size", "best_bid", "best_ask")
                        .map(key -> entry.path(key).asText())
                        .toList())
                .containsExactly(List.of("BUY", "0.3", "0", "0.2", "1"), List.of("SELL", "0.7", "0", "0", "0.8"));

        socket.sendText(subscription, true).join();
        assertThat(nextFrame()).isEqualTo("INVALID OPERATION");

        simulator.freeze();
        venue.emit(new FeedEvent.LevelChanged(0, MARKET, Side.BUY, 200_000, 0));
        socket.sendText("PING", true).join();
        assertThat(nextFrame()).isEqualTo("PONG");
        assertThat(venue.subscriptions()).isOne();
    }

    @Test
    void aDayStandsStillUntilPlayedAndThenRunsToResolution() throws Exception {
        Venue venue = simulator.list(DAY);
        assertThat(Wire.parse(get("/events?slug=" + venue.slug()).body())
                        .at("/0/closed")
                        .asBoolean(true))
                .isFalse();

        venue.play(1e6);
        venue.finished().toCompletableFuture().get();

        assertThat(Wire.parse(get("/events?slug=" + venue.slug()).body())
                        .at("/0/closed")
                        .asBoolean())
                .isTrue();
    }

    @Test
    void failuresRunOutAndAreCounted() throws Exception {
        simulator.fail(Service.GAMMA, 2, 429);

        assertThat(List.of(
                        get("/events?slug=a"),
                        get("/events?slug=a"),
                        get("/events?slug=a"),
                        get("/events"),
                        get("/nowhere")))
                .map(HttpResponse::statusCode)
                .containsExactly(429, 429, 200, 400, 404);
        assertThat(simulator.requests(Service.GAMMA)).isEqualTo(4);
    }

    @Test
    void misuseIsExplained(@TempDir Path folder) throws IOException {
        Venue venue = simulator.list(DAY);
        Path notARecording = Files.writeString(folder.resolve("day.jsonl"), "{\"type\":\"mark\"}");

        assertThatThrownBy(() -> simulator.list(DAY)).hasMessageContaining("listed already");
        assertThatThrownBy(() -> venue.play(0)).hasMessageContaining("above zero");
        assertThatThrownBy(() -> Day.read(notARecording))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("day.jsonl:1");
    }

    private HttpResponse<String> get(String path) throws IOException, InterruptedException {
        URI url = URI.create(simulator.environment().get("ISOBAR_GAMMA_URL") + path);
        return http.send(HttpRequest.newBuilder(url).build(), HttpResponse.BodyHandlers.ofString());
    }

    private String nextFrame() throws InterruptedException {
        return frames.poll(40, TimeUnit.SECONDS);
    }

    private WebSocket connect() {
        StringBuilder frame = new StringBuilder();
        WebSocket.Listener listener = new WebSocket.Listener() {
            @Override
            public CompletionStage<?> onText(WebSocket socket, CharSequence part, boolean last) {
                frame.append(part);
                if (last) {
                    frames.add(frame.toString());
                    frame.setLength(0);
                }
                return WebSocket.Listener.super.onText(socket, part, last);
            }
        };
        return http.newWebSocketBuilder()
                .buildAsync(URI.create(simulator.environment().get("ISOBAR_POLYMARKET_WS_URL")), listener)
                .join();
    }
}
