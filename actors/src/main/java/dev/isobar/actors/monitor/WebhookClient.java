package dev.isobar.actors.monitor;

import dev.isobar.actors.Json;
import dev.isobar.actors.store.Entry;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.hc.client5.http.classic.methods.HttpPost;
import org.apache.hc.client5.http.config.ConnectionConfig;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.ContentType;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.io.entity.ByteArrayEntity;
import org.apache.hc.core5.io.CloseMode;
import org.apache.hc.core5.util.TimeValue;

/** Posts alerts to one target, on a connection that no other target shares. */
final class WebhookClient implements AutoCloseable {
    /** {@code status} is 0 without an answer. {@code retryAfter} is the wait that the target asked for, if any. */
    record Reply(int status, Duration retryAfter) {
        boolean isDelivered() {
            return status >= 200 && status < 300;
        }

        boolean isWorthRetrying() {
            return status == 0 || status == 408 || status == 429 || status >= 500;
        }
    }

    static final Duration TIMEOUT = Duration.ofSeconds(10);

    private static final Duration LONGEST_RETRY_AFTER = Duration.ofHours(1);
    private static final int MAX_REPLY_BYTES = 4_096;
    private static final ContentType JSON = ContentType.create("application/json");

    private final Webhooks.Target target;
    private final CloseableHttpClient http = HttpClients.custom()
            .setConnectionManager(PoolingHttpClientConnectionManagerBuilder.create()
                    .setDefaultConnectionConfig(ConnectionConfig.custom()
                            .setConnectTimeout(TIMEOUT.toSeconds(), TimeUnit.SECONDS)
                            .setValidateAfterInactivity(TimeValue.ofSeconds(1))
                            .setTimeToLive(1, TimeUnit.MINUTES)
                            .build())
                    .build())
            .setUserAgent("Isobar")
            .disableAutomaticRetries()
            .disableRedirectHandling()
            .disableCookieManagement()
            .disableContentCompression()
            .build();

    WebhookClient(Webhooks.Target target) {
        this.target = target;
    }

    /** Blocks, for {@link #TIMEOUT} at most. A failure's own message is dropped, because it may repeat the URL. */
    Reply post(Entry.AlertRow alert) {
        String body = target.body(alert);
        HttpPost request = new HttpPost(target.url());
        request.setEntity(new ByteArrayEntity(body.getBytes(StandardCharsets.UTF_8), JSON));
        target.signature(Instant.now().getEpochSecond(), body)
                .ifPresent(signature -> request.setHeader("Isobar-Signature", signature));
        CompletableFuture<Boolean> late =
                new CompletableFuture<Boolean>().completeOnTimeout(true, TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
        var _ = late.thenAccept(isLate -> {
            if (isLate) {
                request.cancel();
            }
        });
        Reply reply = new Reply(0, Duration.ZERO);
        try (ClassicHttpResponse response = http.executeOpen(null, request, null)) {
            // The status stands, even if the body then breaks off.
            reply = new Reply(response.getCode(), Duration.ZERO);
            reply = new Reply(response.getCode(), retryAfter(response));
        } catch (IOException | RuntimeException brokenOff) {
            return reply;
        } finally {
            late.complete(false);
        }
        return reply;
    }

    /** Slack and Discord say it in the header, and Telegram in the body. */
    private static Duration retryAfter(ClassicHttpResponse response) throws IOException {
        byte[] body = response.getEntity() == null
                ? new byte[0]
                : response.getEntity().getContent().readNBytes(MAX_REPLY_BYTES);
        Header header = response.getFirstHeader("Retry-After");
        long seconds = 0;
        if (header != null && header.getValue().matches("\\d{1,9}")) {
            seconds = Long.parseLong(header.getValue());
        } else if (response.getCode() == 429) {
            seconds = Json.MAPPER.readTree(body).at("/parameters/retry_after").asLong();
        }
        return Duration.ofSeconds(Math.clamp(seconds, 0, LONGEST_RETRY_AFTER.toSeconds()));
    }

    @Override
    public void close() {
        http.close(CloseMode.IMMEDIATE);
    }
}
