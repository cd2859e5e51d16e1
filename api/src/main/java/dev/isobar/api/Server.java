package dev.isobar.api;

import com.typesafe.config.Config;
import dev.isobar.actors.Failures;
import dev.isobar.actors.Node;
import dev.isobar.actors.store.TokenStore;
import dev.isobar.api.auth.Tokens;
import dev.isobar.api.http.Endpoint;
import dev.isobar.api.http.Router;
import dev.isobar.api.routes.NodeRoutes;
import dev.isobar.api.sessions.SessionControl;
import dev.isobar.api.sessions.SessionRoutes;
import dev.isobar.api.sessions.SessionStreams;
import dev.isobar.api.sessions.SessionViews;
import dev.isobar.core.BadInputException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;
import org.apache.pekko.http.javadsl.Http;
import org.apache.pekko.http.javadsl.ServerBinding;

/** A node and its HTTP API. */
public final class Server implements AutoCloseable {
    private static final Duration DRAIN = Duration.ofSeconds(2);

    private final Node node;
    private final Tokens tokens;
    private final SessionControl control;
    private final List<Endpoint> endpoints;
    private final URI address;

    private Server(Node node, Config config, Path dataDir, int port) {
        Config http = config.getConfig("isobar.http");
        StrategyCatalog strategies = new StrategyCatalog(config, dataDir, dataDir.resolve("cache"));
        SessionViews views = new SessionViews(node);
        this.node = node;
        this.tokens = new Tokens(new TokenStore(node.store().database()), http.getString("admin-token"), node.clock());
        this.control = new SessionControl(node, strategies, config.getBoolean("isobar.live"));
        this.endpoints = Stream.of(
                        new NodeRoutes(node).endpoints(),
                        new SessionRoutes(
                                        node.store().history(),
                                        views,
                                        control,
                                        new SessionStreams(node.store(), views, http.getInt("max-streams")))
                                .endpoints())
                .flatMap(List::stream)
                .toList();
        this.address = bind(
                node,
                new Router(endpoints, tokens, http.getInt("max-requests"), node.system()),
                http.getString("host"),
                port);
    }

    /** Port 0 takes any free port. */
    public static Server start(Config config, Path dataDir, int port) {
        Node node = Node.start(config, dataDir);
        try {
            return new Server(node, config, dataDir, port);
        } catch (RuntimeException e) {
            node.close();
            throw e;
        }
    }

    private static URI bind(Node node, Router router, String host, int port) {
        try {
            ServerBinding binding = Http.get(node.system())
                    .newServerAt(host, port)
                    .bind(router::handle)
                    .toCompletableFuture()
                    .join();
            binding.addToCoordinatedShutdown(DRAIN, node.system());
            return URI.create("http://" + (host.contains(":") ? "[" + host + "]" : host) + ":"
                    + binding.localAddress().getPort());
        } catch (CompletionException e) {
            throw new BadInputException(
                    "Cannot listen on " + host + ":" + port + " (" + Failures.message(e)
                            + "). Choose another port with --port",
                    e);
        }
    }

    public URI address() {
        return address;
    }

    public Node node() {
        return node;
    }

    public SessionControl control() {
        return control;
    }

    public List<Endpoint> endpoints() {
        return endpoints;
    }

    public Tokens tokens() {
        return tokens;
    }

    @Override
    public void close() {
        node.close();
    }
}
