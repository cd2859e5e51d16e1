package dev.isobar.api.harness;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.isobar.actors.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;

/** A webhook's other end, on loopback. */
public final class Receiver implements AutoCloseable {
    public record Post(URI uri, JsonNode body, long atNanos) {}

    public record Reply(int status, String body) {
        public static final Reply OK = new Reply(200, "{\"ok\":true}");
        public static final Reply DOWN = new Reply(503, "down");
    }

    public final List<Post> tried = new CopyOnWriteArrayList<>();
    public final List<Post> taken = new CopyOnWriteArrayList<>();

    private final HttpServer server;
    private volatile Function<Post, Reply> replies = post -> Reply.OK;

    public Receiver() {
        try {
            server =
                    HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0, "/", this::handle);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.setExecutor(Thread::startVirtualThread);
        server.start();
    }

    private void handle(HttpExchange exchange) throws IOException {
        String text = new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8);
        Post post = new Post(exchange.getRequestURI(), Json.parse(text.isEmpty() ? "{}" : text), System.nanoTime());
        Reply reply = replies.apply(post);
        tried.add(post);
        if (reply.status() == 200) {
            taken.add(post);
        }
        byte[] body = reply.body().getBytes(StandardCharsets.UTF_8);
        exchange.sendResponseHeaders(reply.status(), body.length);
        exchange.getResponseBody().write(body);
        exchange.close();
    }

    public Receiver replying(Function<Post, Reply> newReplies) {
        replies = newReplies;
        return this;
    }

    public String url(String path) {
        return "http://127.0.0.1:" + server.getAddress().getPort() + path;
    }

    /** The bodies taken so far. */
    public List<JsonNode> alerts(String event, String subject) {
        return taken.stream()
                .map(Post::body)
                .filter(body -> body.path("event").asText().equals(event)
                        && body.path("subject").asText().equals(subject))
                .toList();
    }

    public JsonNode awaitAlert(String event, String subject) {
        return await().atMost(ApiClient.PATIENCE)
                .until(() -> alerts(event, subject), alerts -> !alerts.isEmpty())
                .getFirst();
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
