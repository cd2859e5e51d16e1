package dev.isobar.host;

import dev.isobar.core.strategy.FetchRequest;
import dev.isobar.core.strategy.Reply;
import dev.isobar.host.net.FetchPolicy;
import dev.isobar.host.net.GuardedDns;
import dev.isobar.host.net.HostPattern;
import java.io.IOException;
import java.net.URI;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.apache.hc.client5.http.classic.methods.HttpUriRequestBase;
import org.apache.hc.client5.http.config.ConnectionConfig;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.client5.http.impl.io.ManagedHttpClientConnectionFactory;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.config.Http1Config;
import org.apache.hc.core5.http.io.entity.ByteArrayEntity;
import org.apache.hc.core5.io.CloseMode;
import org.apache.hc.core5.util.TimeValue;
import org.apache.hc.core5.util.Timeout;
import org.jspecify.annotations.Nullable;

/** Carries out strategies' fetches for a whole node, each on a virtual thread. It keeps no cookies and uses no proxy. */
public final class Fetcher implements AutoCloseable {
    private static final int MAX_IN_FLIGHT = 256;
    private static final Set<String> METHODS = Set.of("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS");
    private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);
    private static final Set<String> CREDENTIALS = Set.of("authorization", "cookie");
    private static final Pattern HEADER = Pattern.compile("[\\w!#$%&'*+.^`|~-]+: [\\t\\x20-\\x7e]*");

    /** These frame or route a request, so they are the client's to set. */
    private static final Pattern RESERVED_HEADER = Pattern.compile(
            "host|connection|content-length|transfer-encoding|upgrade|te|trailer|expect|keep-alive|accept-encoding|proxy-.*");

    private final FetchPolicy policy;
    private final Semaphore slots = new Semaphore(MAX_IN_FLIGHT);
    private @Nullable CloseableHttpClient client;

    public Fetcher(HostSettings settings) {
        this.policy = settings.fetch();
    }

    /** Returns at once. The stage always completes normally, and within the timeout. */
    public CompletionStage<Reply> fetch(long requestId, FetchRequest request) {
        return fetch(requestId, request, new CompletableFuture<>());
    }

    /** Hangs up when {@code aborted} completes. The reply then comes once the exchange has ended, and so says that it has. */
    public CompletionStage<Reply> fetch(long requestId, FetchRequest request, CompletionStage<?> aborted) {
        if (!slots.tryAcquire()) {
            return CompletableFuture.completedFuture(
                    new Reply.Refused(requestId, "the node already has " + MAX_IN_FLIGHT + " fetches under way"));
        }
        CompletableFuture<Reply> reply = new CompletableFuture<>();
        Thread exchange = Thread.ofVirtual().name("isobar-fetch").start(() -> {
            try {
                reply.complete(follow(requestId, request));
            } catch (IOException | RuntimeException e) {
                reply.complete(new Reply.Refused(requestId, Objects.requireNonNullElse(e.getMessage(), e.toString())));
            } finally {
                slots.release();
            }
        });
        aborted.thenRun(exchange::interrupt);
        Reply late = new Reply.Refused(
                requestId,
                "no whole reply within " + policy.timeout().toMillis() + " ms (isobar.strategies.fetch.timeout)");
        // Interrupting a virtual thread closes the socket that it waits on.
        return reply.completeOnTimeout(late, policy.timeout().toMillis(), TimeUnit.MILLISECONDS)
                .whenComplete((outcome, _) -> {
                    if (late.equals(outcome)) {
                        exchange.interrupt();
                    }
                });
    }

    private Reply follow(long requestId, FetchRequest first) throws IOException {
        List<HostPattern> asked = first.allowedHosts().stream()
                .flatMap(host -> HostPattern.parse(host).stream())
                .toList();
        FetchRequest request = first;
        for (int hop = 0; hop <= policy.redirects(); hop++) {
            Optional<String> refusal = policy.refusal(URI.create(request.url()), asked);
            if (refusal.isPresent()) {
                return new Reply.Refused(requestId, (hop == 0 ? "" : "redirected, but ") + refusal.get());
            }
            Reply.Fetched reply = exchange(requestId, request);
            String location = reply.headers().get("location");
            if (location == null || !REDIRECTS.contains(reply.status())) {
                return reply;
            }
            request = redirected(request, reply.status(), location);
        }
        return new Reply.Refused(
                requestId, "more than " + policy.redirects() + " redirects (isobar.strategies.fetch.redirects)");
    }

    /** As browsers do: credentials stay with their origin, and only 307 and 308 repeat a POST. */
    private static FetchRequest redirected(FetchRequest request, int status, String location) {
        URI from = URI.create(request.url());
        URI to = from.resolve(location);
        Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        headers.putAll(request.headers());
        if (!HostPattern.of(from).equals(HostPattern.of(to))
                || !from.getScheme().equals(to.getScheme())) {
            CREDENTIALS.forEach(headers::remove);
        }
        boolean becomesGet = status == 303
                ? !request.method().equals("HEAD")
                : status < 303 && request.method().equals("POST");
        if (becomesGet) {
            headers.remove("content-type");
        }
        return new FetchRequest(
                to.toString(),
                becomesGet ? "GET" : request.method(),
                headers,
                becomesGet ? null : request.bodyBase64(),
                request.allowedHosts());
    }

    private Reply.Fetched exchange(long requestId, FetchRequest request) throws IOException {
        HttpUriRequestBase http = toHttp(request);
        try (ClassicHttpResponse response = client().executeOpen(null, http, null)) {
            byte[] body = response.getEntity() == null
                    ? new byte[0]
                    : response.getEntity().getContent().readNBytes(policy.bodyBytes() + 1);
            if (body.length > policy.bodyBytes()) {
                // Closing the response would read it to its end.
                http.abort();
                throw new IOException(
                        "the reply is over " + policy.bodyBytes() + " bytes (isobar.strategies.fetch.body-size)");
            }
            Map<String, String> headers = new TreeMap<>();
            for (Header header : response.getHeaders()) {
                headers.merge(
                        header.getName().toLowerCase(Locale.ROOT),
                        header.getValue(),
                        (earlier, later) -> earlier + ", " + later);
            }
            return new Reply.Fetched(
                    requestId,
                    request.url(),
                    response.getCode(),
                    headers,
                    Base64.getEncoder().encodeToString(body));
        }
    }

    private static HttpUriRequestBase toHttp(FetchRequest request) throws IOException {
        if (!METHODS.contains(request.method())) {
            throw new IOException("the method " + request.method() + " is not allowed");
        }
        HttpUriRequestBase http = new HttpUriRequestBase(request.method(), URI.create(request.url()));
        for (var header : request.headers().entrySet()) {
            String name = header.getKey().toLowerCase(Locale.ROOT);
            if (name.contains(":")
                    || !HEADER.matcher(name + ": " + header.getValue()).matches()) {
                throw new IOException("the header " + name + " has characters that HTTP does not allow");
            }
            if (!RESERVED_HEADER.matcher(name).matches()) {
                http.addHeader(name, header.getValue());
            }
        }
        if (request.bodyBase64() != null) {
            http.setEntity(new ByteArrayEntity(Base64.getDecoder().decode(request.bodyBase64()), null));
        }
        return http;
    }

    /** Built on first use, since most nodes grant no host. */
    private synchronized CloseableHttpClient client() {
        if (client == null) {
            Http1Config boundedHead = Http1Config.custom()
                    .setMaxHeaderCount(100)
                    .setMaxLineLength(8192)
                    .build();
            client = HttpClients.custom()
                    .setConnectionManager(PoolingHttpClientConnectionManagerBuilder.create()
                            .setDnsResolver(new GuardedDns(policy))
                            .setConnectionFactory(ManagedHttpClientConnectionFactory.builder()
                                    .http1Config(boundedHead)
                                    .build())
                            .setDefaultConnectionConfig(ConnectionConfig.custom()
                                    .setSocketTimeout(
                                            Timeout.of(policy.timeout().multipliedBy(2)))
                                    .setValidateAfterInactivity(TimeValue.ZERO_MILLISECONDS)
                                    .build())
                            .setMaxConnTotal(MAX_IN_FLIGHT)
                            .setMaxConnPerRoute(MAX_IN_FLIGHT)
                            .build())
                    .setUserAgent("Isobar")
                    .disableRedirectHandling()
                    .disableAutomaticRetries()
                    .disableCookieManagement()
                    .disableAuthCaching()
                    .disableContentCompression()
                    .build();
        }
        return client;
    }

    @Override
    public synchronized void close() {
        if (client != null) {
            client.close(CloseMode.IMMEDIATE);
        }
    }
}
