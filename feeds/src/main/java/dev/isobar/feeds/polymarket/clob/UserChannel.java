package dev.isobar.feeds.polymarket.clob;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.feeds.FeedJson;
import dev.isobar.feeds.FeedSettings;
import dev.isobar.feeds.MalformedException;
import dev.isobar.feeds.polymarket.PingedSocket;
import dev.isobar.feeds.polymarket.signing.ApiKey;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.stream.KillSwitches;
import org.apache.pekko.stream.RestartSettings;
import org.apache.pekko.stream.SharedKillSwitch;
import org.apache.pekko.stream.javadsl.RestartSource;
import org.apache.pekko.stream.javadsl.Sink;
import org.apache.pekko.stream.javadsl.Source;

/** News of the wallet's orders and trades as it happens. The {@link Reconciler} would find the same, only later. */
final class UserChannel {
    private final ActorSystem<?> system;
    private final FeedSettings settings;
    private final ClobClient client;
    private final WalletSessions sessions;
    private final Runnable mayHaveMissedNews;
    private final SharedKillSwitch closing = KillSwitches.shared("user-channel");
    private volatile boolean up;

    UserChannel(
            ActorSystem<?> system,
            FeedSettings settings,
            ClobClient client,
            WalletSessions sessions,
            Runnable mayHaveMissedNews) {
        this.system = system;
        this.settings = settings;
        this.client = client;
        this.sessions = sessions;
        this.mayHaveMissedNews = mayHaveMissedNews;
    }

    void open() {
        FeedSettings.MarketSocket socket = settings.marketSocket();
        RestartSource.withBackoff(RestartSettings.create(socket.minBackoff(), socket.maxBackoff(), 0.2), this::connect)
                .via(closing.flow())
                .runWith(Sink.ignore(), system);
    }

    /** Its failures are not logged, since they could quote a frame, and frames carry the API key. */
    private Source<Boolean, ?> connect() {
        return Source.completionStage(CompletableFuture.supplyAsync(client::apiKey, Thread::startVirtualThread))
                .flatMapConcat(key -> PingedSocket.frames(
                        system,
                        settings,
                        settings.polymarket().userSocketUrl(),
                        List.of(subscription(key), "PING"),
                        Source.empty()))
                .map(this::read)
                .onErrorComplete()
                .concatLazy(Source.lazySingle(() -> up = false));
    }

    private static String subscription(ApiKey key) {
        ObjectNode request = FeedJson.object().put("type", "user");
        request.putObject("auth")
                .put("apiKey", key.key())
                .put("secret", key.secret())
                .put("passphrase", key.passphrase());
        return request.toString();
    }

    /** The first frame shows that the subscription works. What happened before it must be asked for. */
    private boolean read(String frame) {
        boolean wasUp = up;
        up = true;
        if (!(frame.strip().equals("PONG") || deliver(frame)) || !wasUp) {
            mayHaveMissedNews.run();
        }
        return true;
    }

    private boolean deliver(String frame) {
        try {
            List<JsonNode> events = FeedJson.oneOrMany(FeedJson.parse(frame));
            sessions.update(() -> events.forEach(event -> {
                switch (event.path("event_type").asText()) {
                    case "order" -> sessions.hear(ClobMessages.order(event));
                    case "trade" -> sessions.hear(ClobMessages.trade(event, System.currentTimeMillis()));
                    default -> {}
                }
            }));
            return true;
        } catch (MalformedException _) {
            return false;
        }
    }

    boolean isUp() {
        return up;
    }

    void close() {
        closing.shutdown();
    }
}
