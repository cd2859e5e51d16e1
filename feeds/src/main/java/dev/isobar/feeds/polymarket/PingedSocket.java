package dev.isobar.feeds.polymarket;

import dev.isobar.feeds.FeedSettings;
import dev.isobar.feeds.HttpService;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.http.javadsl.Http;
import org.apache.pekko.http.javadsl.model.ws.Message;
import org.apache.pekko.http.javadsl.model.ws.TextMessage;
import org.apache.pekko.http.javadsl.model.ws.WebSocketRequest;
import org.apache.pekko.stream.KillSwitches;
import org.apache.pekko.stream.SharedKillSwitch;
import org.apache.pekko.stream.javadsl.Source;
import org.apache.pekko.util.ByteString;

/** One connection to a WebSocket of Polymarket's, which wants a text {@code PING} now and then. It fails when it falls silent. */
public final class PingedSocket {
    private static final int MISSED_PINGS = 3;

    private PingedSocket() {}

    /** Sends the {@code opening} frames and then the {@code later} ones, and emits each frame received as a whole text. */
    public static Source<String, ?> frames(
            ActorSystem<?> system, FeedSettings feeds, URI url, List<String> opening, Source<String, ?> later) {
        Http http = Http.get(system);
        Duration ping = feeds.marketSocket().ping();
        Duration silence = ping.multipliedBy(MISSED_PINGS);
        // A socket stays half open for as long as we go on sending, so the end of reading ends the sending too.
        SharedKillSwitch closing = KillSwitches.shared("socket");
        return Source.from(opening)
                .concat(Source.tick(ping, ping, "PING").merge(later))
                .<Message>map(TextMessage::create)
                .via(closing.flow())
                .via(http.webSocketClientFlow(
                        WebSocketRequest.create(url.toString()),
                        http.defaultClientHttpsContext(),
                        Optional.empty(),
                        HttpService.connectionSettings(system, feeds.http(), silence.multipliedBy(2)),
                        system.classicSystem().log()))
                .flatMapConcat(message -> wholeText(message, feeds.http().maxReplyBytes()))
                .idleTimeout(silence)
                .watchTermination((_, ended) -> ended.whenComplete((_, _) -> closing.shutdown()));
    }

    private static Source<String, ?> wholeText(Message message, long maxBytes) {
        if (message.isText() && message.asTextMessage().isStrict()) {
            return Source.single(message.asTextMessage().getStrictText());
        }
        Source<ByteString, ?> parts = message.isText()
                ? message.asTextMessage().getStreamedText().map(ByteString::fromString)
                : message.asBinaryMessage().getStreamedData();
        return parts.limitWeighted(maxBytes, bytes -> (long) bytes.size())
                .fold(ByteString.emptyByteString(), ByteString::concat)
                .map(ByteString::utf8String);
    }
}
