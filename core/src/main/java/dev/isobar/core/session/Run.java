package dev.isobar.core.session;

import static java.util.Objects.requireNonNull;

import dev.isobar.core.fx.FxCall;
import dev.isobar.core.fx.FxOps;
import dev.isobar.core.strategy.BracketOps;
import dev.isobar.core.strategy.Callback;
import dev.isobar.core.strategy.FetchRequest;
import dev.isobar.core.strategy.LogLevel;
import dev.isobar.core.strategy.Manifest;
import dev.isobar.core.strategy.Recovery;
import dev.isobar.core.strategy.Reply;
import dev.isobar.core.strategy.Strategy;
import dev.isobar.core.strategy.StrategyCrash;
import dev.isobar.core.strategy.StrategyOps;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One life of a strategy, from loading to its crash or end. It is what the strategy sees of the session. */
final class Run implements StrategyOps {
    /** What outlives a run. */
    interface Session {
        Memory memory();

        long nextRequestId();
    }

    private final Program program;
    private final Floor floor;
    private final Desk desk;
    private final Session session;
    private final boolean recovering;
    private final Deque<Callback> startUp = new ArrayDeque<>();
    private final Set<Long> requests = new HashSet<>();
    private final Set<Long> brokerCalls = new HashSet<>(0);
    private @Nullable Strategy strategy;
    private @Nullable Manifest manifest;
    private @Nullable Callback lastStartUp;
    private @Nullable Backfill backfill;
    private boolean backfilling;
    private boolean ready;
    private boolean calledBroker;

    Run(Program program, Floor floor, Desk desk, Session session, boolean recovering) {
        this.program = program;
        this.floor = floor;
        this.desk = desk;
        this.session = session;
        this.recovering = recovering;
    }

    void load() {
        strategy = program.loader().load(this, floor.nowMs());
        startUp.add(new Callback.Init(program.configJson()));
        startUp.addAll(desk.introductions());
    }

    /** The next start-up callback, or null when there are no more, which makes the run ready. */
    @Nullable
    Callback nextStartUp() {
        if (lastStartUp instanceof Callback.Init) {
            initialised();
        }
        backfilling = startUp.isEmpty() && backfill != null;
        lastStartUp = startUp.isEmpty() && backfill != null ? backfill.nextTick() : startUp.pollFirst();
        if (lastStartUp == null) {
            endBackfill();
        }
        ready = lastStartUp == null;
        return lastStartUp;
    }

    /** Only now is it known what the strategy follows, and whether a class has a {@code recover} method. */
    private void initialised() {
        if (manifest == null || manifest.feedNames().isEmpty()) {
            throw new StrategyCrash(
                    "onInit declared no feed. Declare a manifest there, such as ops.declareManifest({ feeds: [\"book\"] })");
        }
        if (!recovering) {
            return;
        }
        String checkpoint = session.memory().checkpointJson();
        switch (strategy().recovery()) {
            case Recovery.Checkpoint _ -> {
                if (checkpoint != null) {
                    startUp.add(new Callback.Restore(checkpoint));
                }
            }
            case Recovery.Custom _ -> {
                startUp.remove(new Callback.AccountReady());
                startUp.add(new Callback.Recover());
            }
            case Recovery.Backfill recovery ->
                backfill = manifest.instruments().isEmpty()
                        ? new InputBackfill(
                                floor, desk, recovery, manifest, strategy().weatherParams(), session.nextRequestId())
                        : new CandleBackfill(floor, recovery, manifest.instruments(), session::nextRequestId);
            case Recovery.Clean _ -> {}
        }
    }

    private void endBackfill() {
        if (backfill != null) {
            backfill = null;
            backfilling = false;
            desk.endRehearsal();
        }
    }

    void call(Callback callback) {
        calledBroker = false;
        strategy().call(callback, floor.nowMs() - clockLagMs());
    }

    /** The clock is in the past while the strategy is backfilled, or given a callback again. */
    @Override
    public long clockLagMs() {
        if (backfilling && backfill != null) {
            return floor.nowMs() - backfill.clockMs(floor.nowMs());
        }
        Desk.View view = floor.unsaved().view();
        return view == null ? 0 : Math.max(0, floor.nowMs() - view.timeMs());
    }

    /** Whether it has asked for an order or a cancel since its last callback began. */
    boolean hasCalledBroker() {
        return calledBroker;
    }

    boolean awaitsBroker(long requestId) {
        return brokerCalls.contains(requestId);
    }

    /** Whether it could be replaced now, and lose no news of its own orders. */
    boolean isIdle() {
        return ready && !strategy().isWaiting() && brokerCalls.isEmpty();
    }

    Stage stage() {
        if (ready) {
            return Stage.READY;
        } else if (!recovering) {
            return Stage.FIRST_START_UP;
        } else if (backfilling) {
            return Stage.BACKFILL;
        }
        return lastStartUp instanceof Callback.Recover ? Stage.RECOVER : Stage.REPEATED_START_UP;
    }

    boolean awaitsPast() {
        return backfill != null && !backfill.isComplete();
    }

    Manifest manifest() {
        return requireNonNull(manifest);
    }

    boolean isReady() {
        return ready;
    }

    boolean isRestoring() {
        return lastStartUp instanceof Callback.Restore;
    }

    /** Whether it is repeating its start-up, whose orders were placed the first time round. */
    boolean isRepeatingStartUp() {
        return stage() == Stage.REPEATED_START_UP || stage() == Stage.BACKFILL;
    }

    /** Whether the reply is for the strategy: this run made the request, and has had no reply. */
    boolean claim(Reply reply) {
        brokerCalls.remove(reply.requestId());
        return !(backfill != null && backfill.take(reply)) && requests.remove(reply.requestId());
    }

    /** A fresh checkpoint and {@code localStorage}, beside the given {@code getState()}. */
    Memory remember(@Nullable String stateJson) {
        Strategy running = strategy();
        String checkpoint =
                running.recovery() instanceof Recovery.Checkpoint ? running.checkpointJson(floor.nowMs()) : null;
        String storage = running.storageJson();
        return new Memory(checkpoint, storage == null ? savedStorageJson() : storage, stateJson);
    }

    Program program() {
        return program;
    }

    Strategy strategy() {
        return requireNonNull(strategy);
    }

    void close() {
        endBackfill();
        if (strategy != null) {
            strategy.close();
        }
    }

    @Override
    public void log(LogLevel level, String message) {
        floor.emit(new SessionEvent.Logged(floor.nowMs(), level, message, true));
    }

    @Override
    public void declare(Manifest declared) {
        manifest = declared;
    }

    @Override
    public long fetch(FetchRequest request) {
        long requestId = session.nextRequestId();
        requests.add(requestId);
        floor.emit(new SessionEvent.FetchRequested(requestId, request));
        return requestId;
    }

    @Override
    public @Nullable String savedStorageJson() {
        return session.memory().storageJson();
    }

    @Override
    public boolean backfilling() {
        return backfilling;
    }

    @Override
    public BracketOps brackets() {
        return desk.brackets();
    }

    @Override
    public FxOps fx() {
        return desk.fx();
    }

    @Override
    public long ask(FxCall call) {
        long requestId = session.nextRequestId();
        requests.add(requestId);
        if (call instanceof FxCall.Action) {
            calledBroker = true;
            brokerCalls.add(requestId);
        }
        desk.ask(requestId, call);
        return requestId;
    }
}
