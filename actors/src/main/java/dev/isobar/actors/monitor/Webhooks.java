package dev.isobar.actors.monitor;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.typesafe.config.Config;
import dev.isobar.actors.Json;
import dev.isobar.core.BadInputException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.http.javadsl.Http;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.headers.RawHeader;
import org.apache.pekko.pattern.Patterns;
import org.apache.pekko.stream.BoundedSourceQueue;
import org.apache.pekko.stream.QueueOfferResult;
import org.apache.pekko.stream.javadsl.Sink;
import org.apache.pekko.stream.javadsl.Source;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Posts alerts, signed, in order, with retries. A webhook's URL is itself a secret, so only its host is ever logged. */
public final class Webhooks implements Consumer<Alert> {
    /** One URL. Not a record, whose {@code toString} would show the secrets. */
    public static final class Target {
        private final URI url;
        private final String secret;
        private final List<String> events;

        private Target(Config config) {
            this.url = url(config.getString("url"));
            this.secret = config.getString("secret");
            this.events = config.getStringList("events");
            List<String> known = Stream.of(Alert.Kind.values()).map(Json::word).toList();
            if (!known.containsAll(events)) {
                throw new BadInputException("isobar.webhooks.events has " + events + ". Choose from " + known);
            }
        }

        private static URI url(String text) {
            if (!text.matches("https?://[^\\s/]+(/[\\p{Graph}&&[^\"<>\\\\^`{|}]]*)?")) {
                throw new BadInputException(
                        "A webhook's url must be a whole http or https URL. Check ISOBAR_WEBHOOK_URL and isobar.webhooks");
            }
            return URI.create(text);
        }
    }

    private static final Logger LOG = LoggerFactory.getLogger(Webhooks.class);
    private static final Duration TIMEOUT = Duration.ofSeconds(10);

    /** Discord refuses more than 2,000 characters. */
    private static final int MAX_TEXT = 1_500;

    private final ActorSystem<?> system;
    private final Metrics metrics;
    private final int retries;
    private final Duration backoff;
    private final Map<Target, BoundedSourceQueue<String>> queues = new LinkedHashMap<>();

    Webhooks(ActorSystem<?> system, Metrics metrics) {
        Config root = system.settings().config();
        Config config = root.getConfig("isobar.webhooks");
        this.system = system;
        this.metrics = metrics;
        this.retries = Math.max(0, config.getInt("attempts") - 1);
        this.backoff = config.getDuration("backoff");
        for (Target target : targets(root)) {
            queues.put(
                    target,
                    Source.<String>queue(config.getInt("queue"))
                            .mapAsync(1, body -> deliver(target, body))
                            .to(Sink.ignore())
                            .run(system));
        }
    }

    /** Throws {@link BadInputException} for a bad one. */
    public static List<Target> targets(Config root) {
        Config first = root.getConfig("isobar.webhooks");
        return Stream.concat(
                        Stream.of(first),
                        first.getConfigList("more").stream().map(more -> more.withFallback(first.withoutPath("url"))))
                .filter(config -> !config.getString("url").isBlank())
                .map(Target::new)
                .toList();
    }

    @Override
    public void accept(Alert alert) {
        queues.forEach((target, queue) -> {
            if (target.events.contains(Json.word(alert.kind()))
                    && !queue.offer(body(alert)).equals(QueueOfferResult.enqueued())) {
                metrics.webhook("dropped");
            }
        });
    }

    /** Slack reads {@code text} and Discord {@code content}. Neither may take a user's words for markup or a mention. */
    private static String body(Alert alert) {
        String text = alert.text().length() > MAX_TEXT ? alert.text().substring(0, MAX_TEXT) + "…" : alert.text();
        ObjectNode json = Json.object()
                .put("id", UUID.randomUUID().toString())
                .put("event", Json.word(alert.kind()))
                .put("subject", alert.subject())
                .put("time", System.currentTimeMillis())
                .put("text", text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;"))
                .put("mrkdwn", false)
                .put("content", "```\n" + text.replace('`', '\'') + "\n```");
        json.putObject("allowed_mentions").putArray("parse");
        return json.set("data", Json.parse(alert.dataJson())).toString();
    }

    private CompletionStage<String> deliver(Target target, String body) {
        return Patterns.retry(
                        () -> post(target, body),
                        retries,
                        backoff,
                        backoff.multipliedBy(1L << Math.min(retries, 10)),
                        0.2,
                        system)
                .exceptionally(failure -> "failed")
                .thenApply(outcome -> {
                    metrics.webhook(outcome);
                    if (!outcome.equals("delivered")) {
                        LOG.warn("An alert to the webhook at {} was given up: {}", target.url.getHost(), outcome);
                    }
                    return outcome;
                });
    }

    /** Fails if another try could help. */
    private CompletionStage<String> post(Target target, String body) {
        HttpRequest request = HttpRequest.POST(target.url.toString()).withEntity(ContentTypes.APPLICATION_JSON, body);
        if (!target.secret.isEmpty()) {
            long seconds = Instant.now().getEpochSecond();
            request = request.addHeader(RawHeader.create(
                    "Isobar-Signature", "t=" + seconds + ",v1=" + hmac(target.secret, seconds + "." + body)));
        }
        return Http.get(system)
                .singleRequest(request)
                .thenApply(response -> {
                    response.discardEntityBytes(system);
                    int status = response.status().intValue();
                    if (status == 408 || status == 429 || status >= 500) {
                        throw new IllegalStateException("status " + status);
                    }
                    return response.status().isSuccess() && status < 300 ? "delivered" : "refused";
                })
                .toCompletableFuture()
                .orTimeout(TIMEOUT.toSeconds(), TimeUnit.SECONDS);
    }

    private static String hmac(String secret, String message) {
        try {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(secret.getBytes(StandardCharsets.UTF_8), "HmacSHA256"));
            return HexFormat.of().formatHex(mac.doFinal(message.getBytes(StandardCharsets.UTF_8)));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every JDK has HMAC-SHA256", e);
        }
    }
}
