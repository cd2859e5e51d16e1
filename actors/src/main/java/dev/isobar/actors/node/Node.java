package dev.isobar.actors.node;

import com.typesafe.config.Config;
import dev.isobar.actors.FolderLock;
import dev.isobar.actors.cluster.ClusterSettings;
import dev.isobar.actors.cluster.CrashWatch;
import dev.isobar.actors.cluster.Drain;
import dev.isobar.actors.cluster.KillSwitch;
import dev.isobar.actors.cluster.Lease;
import dev.isobar.actors.cluster.Members;
import dev.isobar.actors.cluster.StoreLinkWatch;
import dev.isobar.actors.cluster.Supervisor;
import dev.isobar.actors.feed.FeedHub;
import dev.isobar.actors.feed.ServiceUpstream;
import dev.isobar.actors.feed.WeatherPoller;
import dev.isobar.actors.monitor.Monitor;
import dev.isobar.actors.monitor.Webhooks;
import dev.isobar.actors.session.Programs;
import dev.isobar.actors.session.SessionProtocol;
import dev.isobar.actors.session.SessionServices;
import dev.isobar.actors.session.Venues;
import dev.isobar.actors.settings.SessionSettings;
import dev.isobar.actors.store.Database;
import dev.isobar.actors.store.LeaseStore;
import dev.isobar.actors.store.SessionStore.Allowance;
import dev.isobar.actors.store.Store;
import dev.isobar.actors.threads.CompilerPriority;
import dev.isobar.actors.threads.LoadQueue;
import dev.isobar.core.BadInputException;
import dev.isobar.core.polymarket.ClobAccount;
import dev.isobar.feeds.FeedSettings;
import dev.isobar.feeds.gateway.Gateway;
import dev.isobar.feeds.oanda.OandaClient;
import dev.isobar.feeds.oanda.OandaGateway;
import dev.isobar.feeds.polymarket.clob.PolymarketGateway;
import dev.isobar.feeds.polymarket.gamma.GammaClient;
import dev.isobar.host.Fetcher;
import dev.isobar.host.HostSettings;
import dev.isobar.host.StrategyHost;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.apache.pekko.actor.CoordinatedShutdown;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Props;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.cluster.typed.ClusterSingleton;
import org.apache.pekko.cluster.typed.SingletonActor;
import org.apache.pekko.remote.RemoteTransportException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One member of the cluster, which may be the only one. This is where a node's parts are put together. */
public final class Node implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Node.class);

    private final ActorSystem<Void> system;
    private final Members members;
    private final SessionShards shards;
    private final Lease lease;
    private final Monitor monitor;
    private final Store store;
    private final KillSwitch killSwitch;
    private final StrategyHost host;
    private final Programs programs;
    private final GammaClient gamma;
    private final OandaClient oanda;
    private final @Nullable PolymarketGateway polymarket;
    private final Clock clock;
    private final Clock steadyClock;
    private final CompletableFuture<Void> closed = new CompletableFuture<>();
    private volatile CompletableFuture<?> warm = CompletableFuture.completedFuture(true);

    private Node(
            ActorSystem<Void> system,
            Database database,
            StrategyHost host,
            FeedSettings feedSettings,
            Function<String, Allowance> allowances,
            Clock clock) {
        this.system = system;
        this.clock = clock;
        this.steadyClock = new SteadyClock(clock, System::nanoTime).withZone(clock.getZone());
        this.members = new Members(system);
        this.shards = new SessionShards(system, members);
        this.monitor = Monitor.from(system, database);
        this.lease = new Lease(database, members);
        this.store = Store.leased(
                database,
                members.selfOwner(),
                monitor.metrics(),
                Webhooks.store(system.settings().config(), database, monitor.metrics()),
                allowances);
        this.killSwitch = new KillSwitch(store.operations());
        this.host = host;
        this.programs = new Programs(store.sessions(), host);
        this.gamma = new GammaClient(system, feedSettings);
        this.oanda = new OandaClient(system, feedSettings);
        this.polymarket = isLive(system) && feedSettings.polymarket().signer() != null
                ? new PolymarketGateway(system, feedSettings)
                : null;
    }

    /**
     * Returns once the node has begun to join; {@link Members#isUp()} says when it has.
     *
     * @param allowances by user; a failed session is revived only within its user's
     */
    public static Node start(Config config, Path dataDir, Function<String, Allowance> allowances, Clock clock) {
        ClusterSettings cluster = ClusterSettings.from(config);
        FeedSettings feedSettings = FeedSettings.from(config);
        SessionSettings sessionSettings = SessionSettings.from(config);
        HostSettings hostSettings = HostSettings.from(config);
        Webhooks.targets(config);
        Deque<AutoCloseable> opened = new ArrayDeque<>();
        try {
            opened.push(FolderLock.take(dataDir, "--data"));
            opened.push(
                    new CompilerPriority(cluster.isClustered() ? config.getInt("isobar.cluster.compiler-nice") : 0));
            CompletableFuture<StrategyHost> host = CompletableFuture.supplyAsync(() -> new StrategyHost(hostSettings));
            opened.push(() -> host.join().close());
            Fetcher fetcher = new Fetcher(hostSettings);
            opened.push(fetcher);
            Database database = Database.open(config.getString("isobar.store.url"), dataDir);
            opened.push(database);
            database.file().map(FolderLock::takeDatabase).ifPresent(opened::push);
            Node node = new Node(startSystem(config), database, host.join(), feedSettings, allowances, clock);
            opened.push(node.store);
            opened.push(node.lease);
            node.lease.whenLost().thenRun(node.members::downSelf);
            node.system.getWhenTerminated().whenComplete((done, failure) -> {
                closeAll(opened);
                node.closed.complete(null);
            });
            node.join(cluster, node.spawn(feedSettings, sessionSettings, fetcher), dataDir);
            return node;
        } catch (RuntimeException e) {
            closeAll(opened);
            throw e;
        }
    }

    private static ActorSystem<Void> startSystem(Config config) {
        try {
            ActorSystem<Void> system = ActorSystem.create(Behaviors.empty(), ClusterSettings.SYSTEM_NAME, config);
            PekkoVersions.requireSame(system);
            return system;
        } catch (RemoteTransportException e) {
            throw new BadInputException(
                    "Cannot listen for the cluster on " + config.getString("isobar.cluster.host") + ":"
                            + config.getInt("isobar.cluster.port")
                            + ". Check ISOBAR_CLUSTER_HOST and ISOBAR_CLUSTER_PORT: " + e.getMessage(),
                    e);
        }
    }

    private SessionServices spawn(FeedSettings feedSettings, SessionSettings sessionSettings, Fetcher fetcher) {
        ActorRef<WeatherPoller.Command> weather = ClusterSingleton.get(system)
                .init(SingletonActor.of(
                        Behaviors.supervise(WeatherPoller.create(feedSettings, clock))
                                .onFailure(SupervisorStrategy.resume()),
                        "weather"));
        ActorRef<FeedHub.Command> feeds = system.systemActorOf(
                FeedHub.create(
                        new ServiceUpstream(system, feedSettings, gamma, oanda, weather, steadyClock),
                        monitor,
                        steadyClock),
                "feeds",
                Props.empty());
        new Housekeeping(system, store).start(members, this::isLeader, monitor, steadyClock);
        killSwitch.follow(system, store.blocking(), () -> feeds.tell(new FeedHub.WakeAll()));
        return new SessionServices(
                members.selfOwner(),
                store,
                programs,
                feeds,
                (fetch, aborted) -> fetcher.fetch(fetch.requestId(), fetch.request(), aborted),
                killSwitch,
                monitor,
                new Venues(gateways(feedSettings), oanda::candles),
                sessionSettings,
                clock,
                SessionServices.heavyPermitsOfThisMachine(),
                new LoadQueue());
    }

    /** Takes part in the cluster, from warming up before it joins to draining before it leaves. */
    private void join(ClusterSettings cluster, SessionServices services, Path dataDir) {
        Config config = system.settings().config().getConfig("isobar.cluster");
        Duration drainTimeout = config.getDuration("drain-timeout");
        shards.start(services, drainTimeout);
        system.systemActorOf(
                Supervisor.create(store, members, lease::isHeld, shards::wakeLive, shards::wake),
                "supervisor",
                Props.empty());
        if (cluster.isClustered()) {
            LeaseStore holders = new LeaseStore(store.database(), members.selfOwner());
            new Drain(members, holders, store.sessions(), drainTimeout).runAtShutdown(system, store.blocking());
            StoreLinkWatch.start(system, members, holders, store.blocking());
            if (config.getBoolean("down-crashed-nodes")) {
                CrashWatch.start(system, members, holders, store.blocking());
            }
            warm = new WarmUp(
                            system,
                            services,
                            SessionShards.SESSION_PROPS,
                            holders,
                            dataDir,
                            config.getDuration("warm-up"))
                    .start()
                    .toCompletableFuture();
        }
        cluster.join(system, lease, warm);
    }

    /** Without {@code isobar.live}, nothing on this node can send an order. */
    private Map<String, Gateway> gateways(FeedSettings feedSettings) {
        return isLive(system)
                ? Map.of(
                        OandaGateway.VENUE,
                        new OandaGateway(system, feedSettings, oanda),
                        ClobAccount.VENUE,
                        polymarket != null ? polymarket : Gateway.closed(FeedSettings.Polymarket.NO_KEY))
                : Map.of();
    }

    private static boolean isLive(ActorSystem<?> system) {
        return system.settings().config().getBoolean("isobar.live");
    }

    /** Throws {@link BadInputException} if this node cannot trade there. */
    public PolymarketGateway polymarket() {
        if (polymarket == null) {
            throw new BadInputException(
                    "This server cannot trade live on Polymarket: " + FeedSettings.Polymarket.NO_KEY);
        }
        return polymarket;
    }

    /** Asks a session, wherever it runs. */
    public CompletionStage<SessionProtocol.Answer> ask(
            String sessionId,
            Function<ActorRef<SessionProtocol.Answer>, SessionProtocol.Request> request,
            Duration timeout) {
        return shards.ask(sessionId, request, timeout);
    }

    public ActorSystem<Void> system() {
        return system;
    }

    public Members members() {
        return members;
    }

    /** Whether the node is still readying itself for the cluster's sessions. It joins only afterwards. */
    public boolean isWarmingUp() {
        return !warm.isDone();
    }

    public Lease lease() {
        return lease;
    }

    /** Whether this node does the work that one node does for all. During a change, two may briefly think so. */
    public boolean isLeader() {
        return lease.isHeld() && members.isAmongOldest(1);
    }

    public Store store() {
        return store;
    }

    public Monitor monitor() {
        return monitor;
    }

    public KillSwitch killSwitch() {
        return killSwitch;
    }

    public StrategyHost host() {
        return host;
    }

    public Programs programs() {
        return programs;
    }

    public GammaClient gamma() {
        return gamma;
    }

    public OandaClient oanda() {
        return oanda;
    }

    public Clock clock() {
        return clock;
    }

    /** It ignores a brief jump ahead, so use it to decide what cannot be taken back. */
    public Clock steadyClock() {
        return steadyClock;
    }

    /** Completes when the node has stopped, whether it was asked to, was removed, or lost the lease. */
    public CompletionStage<Void> whenClosed() {
        return closed;
    }

    /** Hands every session over, leaves the cluster, and waits until that is done. */
    @Override
    public void close() {
        CoordinatedShutdown.get(system).runAll(CoordinatedShutdown.jvmExitReason());
        closed.join();
    }

    private static void closeAll(Deque<AutoCloseable> opened) {
        for (AutoCloseable part = opened.poll(); part != null; part = opened.poll()) {
            try {
                part.close();
            } catch (Exception e) {
                LOG.warn("Could not close {}: {}", part.getClass().getSimpleName(), e.toString());
            }
        }
    }
}
