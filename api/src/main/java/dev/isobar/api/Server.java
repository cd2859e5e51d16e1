package dev.isobar.api;

import com.typesafe.config.Config;
import dev.isobar.actors.node.Node;
import dev.isobar.actors.store.Store;
import dev.isobar.actors.store.TokenStore;
import dev.isobar.api.auth.Audit;
import dev.isobar.api.auth.Caps;
import dev.isobar.api.auth.Tokens;
import dev.isobar.api.backtests.BacktestRoutes;
import dev.isobar.api.http.Endpoint;
import dev.isobar.api.http.EventStreams;
import dev.isobar.api.http.Router;
import dev.isobar.api.routes.AccessRoutes;
import dev.isobar.api.routes.KillSwitchRoutes;
import dev.isobar.api.routes.NodeRoutes;
import dev.isobar.api.routes.OverviewRoutes;
import dev.isobar.api.routes.Pages;
import dev.isobar.api.schedules.ScheduleRoutes;
import dev.isobar.api.schedules.Scheduler;
import dev.isobar.api.sessions.SessionControl;
import dev.isobar.api.sessions.SessionRoutes;
import dev.isobar.api.sessions.SessionViews;
import dev.isobar.api.strategies.CompileRoutes;
import dev.isobar.api.strategies.StrategyCatalog;
import dev.isobar.api.strategies.StrategyRoutes;
import dev.isobar.feeds.FeedSettings;
import java.net.URI;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;

/** A node and its HTTP API. This is where the API's parts are put together. */
public final class Server implements AutoCloseable {
    private final StrategyCatalog strategies;
    private final Node node;
    private final Tokens tokens;
    private final SessionControl control;
    private final List<Endpoint> endpoints = new ArrayList<>();
    private final URI address;

    private Server(Node node, Config config, Path dataDir, int port) {
        Config http = config.getConfig("isobar.http");
        Store store = node.store();
        FeedSettings feeds = FeedSettings.from(config);
        strategies = new StrategyCatalog(config, dataDir, dataDir.resolve("cache"), store.operations()::strategies);
        node.whenClosed().thenRun(strategies::close);
        EventStreams streams = new EventStreams(store.blocking(), http.getInt("max-streams"));
        Audit audit = new Audit(store.database(), node.clock());
        this.node = node;
        this.tokens = new Tokens(new TokenStore(store.database()), http.getString("admin-token"), node.clock());
        this.control = new SessionControl(node, strategies, config);
        Scheduler scheduler = new Scheduler(node, control, audit, feeds.stations());

        NodeRoutes nodeRoutes = new NodeRoutes(node);
        endpoints.addAll(nodeRoutes.endpoints());
        endpoints.addAll(new SessionRoutes(store.history(), new SessionViews(node), control, streams).endpoints());
        endpoints.addAll(new StrategyRoutes(strategies, node.host(), store.operations()).endpoints());
        endpoints.addAll(new CompileRoutes(strategies).endpoints());
        endpoints.addAll(new ScheduleRoutes(store, control, scheduler, feeds.stations()).endpoints());
        endpoints.addAll(new BacktestRoutes(node, strategies, dataDir, config).endpoints());
        endpoints.addAll(new OverviewRoutes(node, streams).endpoints());
        endpoints.addAll(new KillSwitchRoutes(node).endpoints());
        endpoints.addAll(new AccessRoutes(tokens, audit).endpoints());
        endpoints.addAll(Pages.endpoints());
        endpoints.replaceAll(nodeRoutes::subjectToLease);

        this.address = HttpListener.bind(
                node.system(), new Router(endpoints(), tokens, audit, http, node.system()), http, port);
        scheduler.start(feeds.marketPoll());
    }

    /** Port 0 takes any free port. */
    public static Server start(Config config, Path dataDir, int port) {
        return start(config, dataDir, port, Clock.systemUTC());
    }

    public static Server start(Config config, Path dataDir, int port, Clock clock) {
        Node node = Node.start(config, dataDir, user -> Caps.of(user, config).allowance(), clock);
        try {
            return new Server(node, config, dataDir, port);
        } catch (RuntimeException e) {
            node.close();
            throw e;
        }
    }

    public URI address() {
        return address;
    }

    public Node node() {
        return node;
    }

    public StrategyCatalog strategies() {
        return strategies;
    }

    public SessionControl control() {
        return control;
    }

    public List<Endpoint> endpoints() {
        return List.copyOf(endpoints);
    }

    public Tokens tokens() {
        return tokens;
    }

    @Override
    public void close() {
        node.close();
    }
}
