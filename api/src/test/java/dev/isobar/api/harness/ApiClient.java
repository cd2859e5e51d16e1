package dev.isobar.api.harness;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.actors.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Calls a server as a user would. A path that does not begin with a slash is under {@code /api/v1/}. */
public record ApiClient(URI address, String token, Checker checker) {
    /** Sees every reply. */
    public interface Checker {
        void check(String method, String path, Response response);
    }

    public ApiClient(URI address, String token) {
        this(address, token, (method, path, response) -> {});
    }

    public static final String ADMIN_TOKEN = "admin-token-for-tests";
    public static final Duration PATIENCE = Duration.ofSeconds(90);

    private static final HttpClient HTTP = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(Duration.ofSeconds(5))
            .build();

    public record Response(int status, String text, HttpHeaders headers) {
        public JsonNode json() {
            return Json.parse(text);
        }

        /** The body, which must have come with this status. */
        public JsonNode expect(int expected) {
            if (status != expected) {
                throw new AssertionError("Expected " + expected + " but got " + status + ": " + text);
            }
            return json();
        }

        public String detail(int expected) {
            return expect(expected).get("detail").asText();
        }
    }

    public Response get(String path) {
        return send("GET", path, null);
    }

    /** A text is sent as it is, and anything else as JSON. */
    public Response post(String path, Object body) {
        return send("POST", path, body);
    }

    public Response send(String method, String path, Object body) {
        HttpResponse<String> response = exchange(method, path, body, HttpResponse.BodyHandlers.ofString());
        Response reply = new Response(response.statusCode(), response.body(), response.headers());
        checker.check(method, response.uri().getPath(), reply);
        return reply;
    }

    public Stream<String> lines(String path) {
        return exchange("GET", path, null, HttpResponse.BodyHandlers.ofLines()).body();
    }

    public int statusOfStream(String path) {
        HttpResponse<Stream<String>> response = exchange("GET", path, null, HttpResponse.BodyHandlers.ofLines());
        response.body().close();
        return response.statusCode();
    }

    private <T> HttpResponse<T> exchange(String method, String path, Object body, HttpResponse.BodyHandler<T> handler) {
        HttpRequest.Builder request = HttpRequest.newBuilder(
                        address.resolve(path.startsWith("/") ? path : "/api/v1/" + path))
                .timeout(PATIENCE)
                .method(
                        method,
                        body == null
                                ? HttpRequest.BodyPublishers.noBody()
                                : HttpRequest.BodyPublishers.ofString(
                                        body instanceof String text ? text : Json.write(body)));
        if (token != null) {
            request.header("Authorization", "Bearer " + token);
        }
        try {
            return HTTP.send(request.build(), handler);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }

    public JsonNode start(String id, String strategy, String event) {
        return post(
                        "sessions",
                        Map.of("id", id, "strategy", strategy, "mode", "paper", "event", event, "cash", 1_000_000))
                .expect(201);
    }

    /** On paper, with the default cash. */
    public JsonNode startWithConfig(String id, String strategy, String event, Map<String, ?> config) {
        return post(
                        "sessions",
                        Map.of("id", id, "strategy", strategy, "mode", "paper", "event", event, "config", config))
                .expect(201);
    }

    public JsonNode session(String id) {
        return get("sessions/" + id).expect(200);
    }

    /** Every page of a list. */
    public List<JsonNode> all(String path) {
        List<JsonNode> items = new ArrayList<>();
        for (String after = ""; after != null; ) {
            JsonNode page = get(path + "?limit=1000&after=" + after).expect(200);
            page.get("items").forEach(items::add);
            after = page.get("next").textValue();
        }
        return items;
    }

    public JsonNode awaitSession(String id, Predicate<JsonNode> condition) {
        return await().atMost(PATIENCE).until(() -> session(id), condition);
    }

    public JsonNode awaitStatus(String id, String status) {
        return awaitSession(id, session -> session.get("status").asText().equals(status));
    }
}
