package dev.isobar.core.session;

import static java.util.Objects.requireNonNull;

import dev.isobar.core.strategy.Callback;
import dev.isobar.core.strategy.EventView;
import dev.isobar.core.strategy.FetchRequest;
import dev.isobar.core.strategy.FxCall;
import dev.isobar.core.strategy.FxOps;
import dev.isobar.core.strategy.LogLevel;
import dev.isobar.core.strategy.Manifest;
import dev.isobar.core.strategy.PredictionOps;
import dev.isobar.core.strategy.RandomDraw;
import dev.isobar.core.strategy.Recovery;
import dev.isobar.core.strategy.Reply;
import dev.isobar.core.strategy.Strategy;
import dev.isobar.core.strategy.StrategyCrash;
import dev.isobar.core.strategy.StrategyOps;
import dev.isobar.core.weather.WeatherModelKind;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One instance of a strategy, from loading to its crash or end. It is what the strategy sees of the session. */
final class StrategyRun implements StrategyOps {
    /** What the session keeps from one run to the next. */
    interface Session {
        StrategySnapshot snapshot();

        long nextRequestId();

        RandomStreams random();
    }

    private final Program program;
    private final SessionContext context;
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
    private boolean warnedOfSignals;

    StrategyRun(Program program, SessionContext context, Desk desk, Session session, boolean recovering) {
        this.program = program;
        this.context = context;
        this.desk = desk;
        this.session = session;
        this.recovering = recovering;
    }

    void load() {
        strategy = program.loader().load(this, context.nowMs());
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
        String checkpoint = session.snapshot().checkpointJson();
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
                                context,
                                eventDesk(),
                                recovery,
                                manifest,
                                strategy().weatherParams(),
                                session.nextRequestId())
                        : new CandleBackfill(
                                context,
                                recovery,
                                manifest.instruments(),
                                strategy().hearsSignals(),
                                session::nextRequestId);
            case Recovery.Clean _ -> {}
        }
    }

    private void endBackfill() {
        if (backfill != null) {
            backfill = null;
            backfilling = false;
            if (desk instanceof Desk.ForEvents events) {
                events.endBackfill();
            }
        }
    }

    void call(Callback callback) {
        calledBroker = false;
        strategy().call(callback, context.nowMs() - clockLagMs());
    }

    void warnOfMissingOnSignal() {
        if (!warnedOfSignals && !strategy().hearsSignals()) {
            warnedOfSignals = true;
            context.log(LogLevel.WARN, "A signal came, but the strategy has no onSignal, so signals do nothing");
        }
    }

    /** The clock is in the past while the strategy is backfilled, or given a callback again. */
    @Override
    public long clockLagMs() {
        if (backfilling && backfill != null) {
            return context.nowMs() - backfill.clockMs(context.nowMs());
        }
        Desk.Snapshot view = context.unsaved().snapshot();
        return view == null ? 0 : Math.max(0, context.nowMs() - view.timeMs());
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

    /** Whether its callback can go on only when time passes. */
    boolean awaitsTimer() {
        return strategy().isWaiting() && requests.isEmpty();
    }

    RunStage stage() {
        if (ready) {
            return RunStage.READY;
        } else if (!recovering) {
            return RunStage.FIRST_START_UP;
        } else if (backfilling) {
            return RunStage.BACKFILL;
        }
        return lastStartUp instanceof Callback.Recover ? RunStage.RECOVER : RunStage.REPEATED_START_UP;
    }

    void tellBackfill(Input.News news) {
        if (backfill != null) {
            backfill.hear(news);
        }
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
        return stage() == RunStage.REPEATED_START_UP || stage() == RunStage.BACKFILL;
    }

    /** Whether the reply is for the strategy: this run made the request, and has had no reply. */
    boolean claim(Reply reply) {
        brokerCalls.remove(reply.requestId());
        return !(backfill != null && backfill.take(reply)) && requests.remove(reply.requestId());
    }

    /** A fresh checkpoint and {@code localStorage}, beside the given {@code getState()}. */
    StrategySnapshot takeSnapshot(@Nullable String stateJson) {
        Strategy running = strategy();
        String checkpoint =
                running.recovery() instanceof Recovery.Checkpoint ? running.checkpointJson(context.nowMs()) : null;
        String storage = running.storageJson();
        return new StrategySnapshot(checkpoint, storage == null ? savedStorageJson() : storage, stateJson);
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
        context.emit(new SessionEvent.Logged(context.nowMs(), level, message, true));
    }

    @Override
    public void declare(Manifest declared) {
        manifest = declared;
    }

    @Override
    public long fetch(FetchRequest request) {
        long requestId = session.nextRequestId();
        requests.add(requestId);
        context.emit(new SessionEvent.FetchRequested(requestId, request));
        return requestId;
    }

    @Override
    public boolean abortFetch(long requestId) {
        if (context.withdrawFetch(requestId)) {
            requests.remove(requestId);
            return false;
        }
        context.emit(new SessionEvent.FetchAborted(requestId));
        return true;
    }

    @Override
    public RandomDraw nextDraw() {
        EventView sole =
                desk instanceof Desk.ForEvents events ? events.predictions().soleEvent() : null;
        boolean inTimer = strategy != null && strategy.isInTimer();
        return session.random().next(sole == null ? "" : sole.event().slug(), inTimer, context.nowMs());
    }

    @Override
    public @Nullable String savedStorageJson() {
        return session.snapshot().storageJson();
    }

    @Override
    public boolean backfilling() {
        return backfilling;
    }

    @Override
    public @Nullable WeatherModelKind keptWeatherModel() {
        return desk instanceof Desk.ForEvents events ? events.keptWeatherModel() : null;
    }

    @Override
    public PredictionOps predictions() {
        return eventDesk().predictions();
    }

    @Override
    public FxOps fx() {
        return currencyDesk().fx();
    }

    @Override
    public long ask(FxCall call) {
        long requestId = session.nextRequestId();
        requests.add(requestId);
        if (call instanceof FxCall.Action) {
            calledBroker = true;
            brokerCalls.add(requestId);
        }
        currencyDesk().ask(requestId, call);
        return requestId;
    }

    private Desk.ForEvents eventDesk() {
        return switch (desk) {
            case Desk.ForEvents events -> events;
            case Desk.ForCurrencies _ ->
                throw new StrategyCrash("this session trades currencies, so it needs a class-style strategy");
        };
    }

    private Desk.ForCurrencies currencyDesk() {
        return switch (desk) {
            case Desk.ForCurrencies currencies -> currencies;
            case Desk.ForEvents _ ->
                throw new StrategyCrash("this session trades on Polymarket, so it needs a function-style strategy");
        };
    }
}
