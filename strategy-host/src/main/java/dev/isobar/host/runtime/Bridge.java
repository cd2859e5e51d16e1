package dev.isobar.host.runtime;

import dev.isobar.core.Spelling;
import dev.isobar.core.Text;
import dev.isobar.core.strategy.LogLevel;
import dev.isobar.core.strategy.RandomDraw;
import dev.isobar.core.strategy.Reply;
import dev.isobar.core.strategy.StrategyOps;
import dev.isobar.host.net.FetchPolicy;
import dev.isobar.host.sandbox.Sandbox;
import dev.isobar.host.sandbox.SandboxLimits;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.ToLongFunction;
import org.graalvm.polyglot.HostAccess.Export;
import org.graalvm.polyglot.Value;
import org.jspecify.annotations.Nullable;

/**
 * What the scripts of every style may ask of the host. It trusts none of their arguments, because a strategy can
 * redefine the built-ins that they use.
 */
public final class Bridge {
    private static final int MAX_UNKNOWN_FIELDS = 32;
    private static final int MAX_FIELD_CHARS = 64;

    /** How many times the limit on pending fetches may be aborted and have yet to be hung up. */
    private static final int ABORTED_PER_PENDING = 4;

    private final Sandbox sandbox;
    private final StrategyOps ops;
    private final FetchPolicy policy;
    private final LogBudget log;
    private final long seed;
    private final SplittableRandom random;
    private final SplittableRandom observerRandom;
    private final Set<Long> pendingRequests = new HashSet<>();
    private final Set<Long> abortedRequests = new HashSet<>(0);
    private final Set<String> unknownFields = new HashSet<>(0);
    private @Nullable Network network;
    private @Nullable WebStorage localStorage;
    private @Nullable WebStorage sessionStorage;
    private @Nullable String delivered;
    private boolean observing;
    private long looseDraws;
    private int intents;
    private long nowMs;

    Bridge(Sandbox sandbox, StrategyOps ops, FetchPolicy policy, long seed) {
        this.sandbox = sandbox;
        this.ops = ops;
        this.policy = policy;
        this.log = new LogBudget(sandbox, ops);
        this.seed = seed;
        this.random = new SplittableRandom(seed);
        this.observerRandom = random.split();
    }

    /** A turn that only observes, such as {@code getState}, can run at any time, so it must not change what the strategy does. */
    void startTurn(long turnMs, boolean observes) {
        nowMs = turnMs;
        observing = observes;
        intents = 0;
        log.startTurn();
    }

    @Export
    public Value script(String name) {
        return sandbox.script(name);
    }

    @Export
    public void fail(String cause) {
        throw sandbox.violate(cause);
    }

    @Export
    public void log(String level, String message) {
        LogLevel known = switch (level.toLowerCase(Locale.ROOT)) {
            case "debug", "trace" -> LogLevel.DEBUG;
            case "warn", "warning" -> LogLevel.WARN;
            case "error" -> LogLevel.ERROR;
            default -> LogLevel.INFO;
        };
        sandbox.guard(() -> {
            log.write(known, message, nowMs);
            return known;
        });
    }

    /** The warning does not count towards the log's limits, since exceeding those is a crash. */
    @Export
    public void warnOfUnknownField(String subject, String field, String known) {
        String name = Text.wellFormed(Text.cut(field, MAX_FIELD_CHARS));
        if (unknownFields.size() < MAX_UNKNOWN_FIELDS && unknownFields.add(name)) {
            String advice = Spelling.closest(name, List.of(known.split(",", -1)))
                    .map(meant -> "Did you mean \"" + meant + "\"?")
                    .orElse("Its fields are " + known.replace(",", ", "));
            String warning = subject + " has the unknown field \"" + name + "\", which is ignored. " + advice;
            sandbox.guard(() -> {
                ops.log(LogLevel.WARN, Text.cut(warning, 1_000));
                return warning;
            });
        }
    }

    @Export
    public double random() {
        return (observing ? observerRandom : random).nextDouble();
    }

    @Export
    public String randomUuid() {
        return SeededBytes.uuid(seed, nextDraw());
    }

    /** One byte in each character. */
    @Export
    public String randomBytes(int count) {
        return new String(SeededBytes.of(seed, nextDraw(), count), StandardCharsets.ISO_8859_1);
    }

    /** A turn that only observes draws from a stream that the session never uses. */
    private RandomDraw nextDraw() {
        RandomDraw draw = observing
                ? null
                : sandbox.guard(() -> Optional.ofNullable(ops.nextDraw())).orElse(null);
        return draw != null ? draw : new RandomDraw("", 0, nowMs, looseDraws++);
    }

    @Export
    public void deliver(@Nullable String json) {
        long limit = sandbox.limits().checkpointBytes();
        if (json != null && (json.length() > limit || json.getBytes(StandardCharsets.UTF_8).length > limit)) {
            throw sandbox.violate(
                    SandboxLimits.exceeded("Checkpoint size", SandboxLimits.size(limit), "checkpoint-size"));
        }
        delivered = json == null ? "null" : json;
    }

    @Export
    public int timerLimit() {
        return sandbox.limits().timers();
    }

    @Export
    public WebStorage storage(boolean persistent) {
        if (localStorage == null || sessionStorage == null) {
            localStorage = new WebStorage(
                    sandbox.limits().storageBytes(),
                    sandbox.guard(() -> Optional.ofNullable(ops.savedStorageJson()))
                            .orElse(null));
            sessionStorage = new WebStorage(sandbox.limits().storageBytes(), null);
        }
        return persistent ? localStorage : sessionStorage;
    }

    @Export
    public Network network() {
        if (network == null) {
            network = new Network(this, policy);
        }
        return network;
    }

    /** The JSON that a script has delivered since the last call, if any. */
    @Nullable
    String takeDelivered() {
        String json = delivered;
        delivered = null;
        return json;
    }

    /** If the strategy has not used its storage since a restart, this is what was saved before. */
    @Nullable
    String storageJson() {
        return localStorage == null ? ops.savedStorageJson() : localStorage.toJson();
    }

    /** Why the strategy may not act now, if it may not. */
    @Export
    public @Nullable String actionRefusal() {
        return observing ? "getState and checkpoint may only read: they cannot place orders or fetch" : null;
    }

    void countIntent() {
        int limit = sandbox.limits().intentsPerCallback();
        if (++intents > limit) {
            throw sandbox.violate(SandboxLimits.exceeded("Intents per tick", limit, "intents-per-callback"));
        }
    }

    @Nullable
    String requestRefusal() {
        int limit = sandbox.limits().pendingFetches();
        if (abortedRequests.size() >= (long) limit * ABORTED_PER_PENDING) {
            return abortedRequests.size()
                    + " aborted fetches have yet to end (isobar.strategies.limits.pending-fetches)";
        }
        return pendingRequests.size() >= limit
                ? SandboxLimits.exceeded("Pending fetch", limit, "pending-fetches")
                : actionRefusal();
    }

    /** Sends something that a {@link Reply} will answer, and returns its id. */
    long request(ToLongFunction<StrategyOps> send) {
        long requestId = sandbox.guard(() -> send.applyAsLong(ops));
        pendingRequests.add(requestId);
        return requestId;
    }

    /** Frees the fetch's place among the pending. If it has left, it counts as aborted until its reply says that it has ended. */
    void abortFetch(long requestId) {
        if (pendingRequests.remove(requestId) && sandbox.guard(() -> ops.abortFetch(requestId))) {
            abortedRequests.add(requestId);
        }
    }

    /** Returns whether this strategy was waiting for it. One that was aborted, or is from before a restart, is not awaited. */
    boolean answered(long requestId) {
        abortedRequests.remove(requestId);
        return pendingRequests.remove(requestId);
    }

    int pendingRequests() {
        return pendingRequests.size();
    }
}
