package dev.isobar.core.session;

import static java.util.Objects.requireNonNull;

import dev.isobar.core.gateway.LiveBroker;
import dev.isobar.core.gateway.VenueReport;
import dev.isobar.core.risk.Permission;
import dev.isobar.core.risk.Risk;
import dev.isobar.core.strategy.LogLevel;
import dev.isobar.core.strategy.Manifest;
import dev.isobar.core.strategy.Reply;
import dev.isobar.core.strategy.Signal;
import dev.isobar.core.strategy.StrategyCrash;
import dev.isobar.core.weather.WeatherModelKind;
import dev.isobar.core.weather.WeatherParams;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One trading session, in any mode. It has no thread, clock or I/O: the caller steps it, then stores or acts on the
 * events. A strategy's crash never escapes a step, and never costs the ledger or the orders.
 */
public final class SessionEngine implements AutoCloseable {
    /** A clock that is behind the session's by no more than this is waited for. */
    static final long CLOCK_TOLERANCE_MS = 5_000;

    private static final String PAUSED = "the session is paused";
    private static final String HALTED = "the kill switch is on";

    private final SessionRules rules;
    private final SessionContext context;
    private final Desk desk;
    private final CallbackRunner runner;
    private final Reloader reloader;
    private final LossWatch losses;
    private final ShutdownGrace grace = new ShutdownGrace();
    private Lifecycle lifecycle;
    private Manifest manifest = Manifest.NOTHING;
    /** Not part of the state: the switch is kept for the whole cluster, and the caller repeats it after a restart. */
    private boolean halted;

    /** Raised once, until the session is resumed. */
    private @Nullable String lastDiscrepancy;

    private boolean crashedHere;

    /** {@code saved} is null for a new session. Either way the strategy waits for {@link Input.Start}. */
    public SessionEngine(SessionRules rules, Program program, Desk.Factory desks, @Nullable SessionState saved) {
        this.rules = rules;

        this.lifecycle = saved == null ? Lifecycle.NEW : saved.lifecycle();
        Risk risk = new Risk(rules.limits(), rules.initialCash(), saved == null ? Risk.State.FRESH : saved.risk());
        this.context = new SessionContext(
                risk,
                new CallbackQueue(saved == null ? List.of() : saved.undelivered()),
                new UnsavedOrders(rules.served(), saved == null ? UnsavedOrders.State.NONE : saved.unsaved()),
                saved == null ? Long.MIN_VALUE : saved.nowMs());
        this.desk = desks.open(context, saved == null ? null : saved.desk());
        this.runner = new CallbackRunner(
                context,
                desk,
                new Hooks(),
                rules.served(),
                saved == null ? StrategySnapshot.BLANK : saved.memory(),
                saved == null ? 0 : saved.requestCount(),
                new RandomStreams(saved == null ? RandomStreams.State.FRESH : saved.random()));
        this.reloader = new Reloader(context, runner, program);
        this.losses = new LossWatch(context, desk, reason -> pause(reason, reason));
    }

    /** Does what fell due before {@code nowMs}, applies all the inputs, and only then lets the strategy see them. */
    public List<SessionEvent> step(long nowMs, List<? extends Input> inputs) {
        runner.beginStep();
        long finishedBefore = runner.inputsFinished();
        int crashesBefore = lifecycle.crashesInARow();
        if (rules.served()) {
            followClock(nowMs);
        }
        runDueUntil(nowMs - 1);
        advanceTo(nowMs);
        boolean saves = false;
        for (Input input : inputs) {
            saves |= input instanceof Input.Save;
            apply(input);
        }
        desk.endBatch();
        // Orders that were waiting for this book go first, ahead of any that its tick places.
        if (desk.nextDueMs() <= context.nowMs()) {
            desk.runDue();
        }
        proceed();
        runDueUntil(context.nowMs());
        // A strategy counts as recovered only after a checkpoint, or one whose checkpoint always throws would restart
        // for ever.
        boolean recovering = crashesBefore > 0
                && lifecycle.crashesInARow() == crashesBefore
                && runner.inputsFinished() > finishedBefore;
        if (saves || recovering) {
            guarded(runner::save);
            proceed();
        }
        StrategyRun run = runner.run();
        if (recovering && run != null && !run.strategy().isWaiting()) {
            lifecycle = lifecycle.runWell();
        }
        return context.takeEvents();
    }

    private void advanceTo(long timeMs) {
        context.advanceTo(timeMs);
        losses.followDay();
    }

    /** Waiting for a time that a wrong clock showed would freeze the session. */
    private void followClock(long nowMs) {
        if (context.nowMs() > nowMs + CLOCK_TOLERANCE_MS) {
            long seconds = Math.round((double) (context.nowMs() - nowMs) / 1000);
            String news = "The clock went back by " + seconds + " seconds, and the session goes on from the new time. "
                    + "Times that the strategy has noted may lie in the future";
            context.setBackTo(nowMs);
            context.log(LogLevel.WARN, news);
            context.emit(new SessionEvent.ClockSetBack(news));
            desk.clockSetBack();
            reloader.refuse("the clock went back; try again", false);
            guarded(runner::clockSetBack);
        }
        advanceTo(nowMs);
        if (lifecycle.endsAs() != null && !lifecycle.ended()) {
            grace.run(context.nowMs());
        }
    }

    private void apply(Input input) {
        switch (input) {
            case Input.Listed _ when lifecycle.endsAs() != null -> {}
            case Input.Signalled _ when lifecycle.ended() && !rules.served() -> {}
            case Input.Signalled(Signal signal) -> signals().add(signal);
            case Input.News news -> {
                desk.apply(news);
                StrategyRun run = runner.run();
                if (run != null) {
                    run.tellBackfill(news);
                }
            }
            case Input.Replied(Reply reply) -> guarded(() -> runner.resume(reply));
            case Input.Reported(VenueReport report) -> hear(report);
            case Input.Start(WeatherModelKind weatherModel) -> {
                if (weatherModel != null && desk instanceof Desk.ForEvents events) {
                    events.keepWeatherModel(weatherModel);
                }
                start();
            }
            case Input.Reload(Program next) -> reload(next);
            case Input.Save _ -> {}
            case Input.Pause(String reason) -> pause(reason, null);
            case Input.Resume _ -> {
                lifecycle = lifecycle.paused() && !lifecycle.ended() ? lifecycle.resume() : lifecycle;
                lastDiscrepancy = null;
            }
            case Input.Halt(boolean on) -> halt(on);
            case Input.Stop(String reason) -> stop(reason);
        }
    }

    private void runDueUntil(long timeMs) {
        for (long dueMs = nextDueMs(); dueMs <= timeMs; dueMs = nextDueMs()) {
            advanceTo(dueMs);
            if (desk.nextDueMs() <= dueMs) {
                desk.runDue();
            } else if (runner.nextTimerMs() <= dueMs) {
                guarded(runner::fireTimer);
            }
            proceed();
        }
    }

    /** When the session next needs a step even without inputs, or {@link Scheduled#NEVER}. */
    public long nextDueMs() {
        long endMs = lifecycle.endsAs() == null && rules.endsAtMs() != null
                ? rules.endsAtMs()
                : grace.nextDueMs(context.nowMs());
        long waitEndsMs = Math.min(context.pendingReload().deadlineMs(), runner.nextDeliveryMs());
        return Math.min(Math.min(endMs, waitEndsMs), Math.min(desk.nextDueMs(), runner.nextTimerMs()));
    }

    /** Moves the session on as far as it can go at this time. */
    private void proceed() {
        endIfSettled();
        if (rules.endsAtMs() != null && context.nowMs() >= rules.endsAtMs() && lifecycle.endsAs() == null) {
            stop("the session reached endsAt");
        }
        losses.check(lifecycle.endsAs());
        reloader.refuseIfOverdue();
        guarded(runner::deliver);
        endIfSettled();
        if (lifecycle.endsAs() != null && !lifecycle.ended()) {
            windDown();
        }
        if (lifecycle.endsAs() == null ? isPaused() : lifecycle.ended()) {
            // A protective stop outlasts a pause, but must be cancelled once its position is gone.
            desk.cancelAll("it could now open a position");
        }
        if (lifecycle.ended()) {
            context.callbacks().dropTicks();
            // A reload can revive a failed session, whose strategy is then owed its notices and signals.
            if (lifecycle.endsAs() != SessionStatus.FAILED) {
                context.callbacks().dropNotices();
                signals().drop(warning -> context.log(LogLevel.WARN, warning));
            }
        }
        if (desk instanceof Desk.ForEvents events) {
            events.releaseSettled();
        }
    }

    /** A session that is ending restarts no strategy, so it first waits until one that wants to know has been told. */
    private void endIfSettled() {
        if (lifecycle.endsAs() == null && desk instanceof Desk.ForEvents events && events.hasResolved()) {
            StrategyRun run = runner.run();
            if (events.isSettled() || (run != null && !run.strategy().hearsOfSettlement())) {
                beginEnding(SessionStatus.SETTLED, "every market has resolved");
            }
        }
    }

    private void start() {
        if (!awaitsStart()) {
            return;
        }
        if (crashedHere) {
            lifecycle = lifecycle.restart();
        }
        guarded(() -> runner.start(reloader.program(), lifecycle.started()));
    }

    private void reload(Program next) {
        StrategyRun current = runner.run();
        if (lifecycle.endsAs() != null && status() != SessionStatus.FAILED) {
            context.emit(new SessionEvent.ReloadRefused("the session has ended", false));
        } else if (current != null && !current.isIdle()) {
            context.emit(
                    new SessionEvent.ReloadRefused("the strategy is in the middle of a callback; try again", false));
        } else {
            guarded(runner::save);
            guarded(() -> reloader.begin(next, lifecycle.started()));
        }
    }

    private void acceptReload(StrategyRun run) {
        if (context.pendingReload().isUnderWay()) {
            lifecycle = lifecycle.ended() ? lifecycle.revive() : lifecycle;
            reloader.accept(run);
        }
    }

    private void pause(String reason, @Nullable String error) {
        if (!lifecycle.paused() && lifecycle.endsAs() == null) {
            lifecycle = lifecycle.pause(error);
            context.log(error == null ? LogLevel.INFO : LogLevel.WARN, "Paused: " + reason);
            desk.cancelAll(reason);
        }
    }

    private void halt(boolean on) {
        if (on != halted && !lifecycle.ended()) {
            context.log(LogLevel.WARN, on ? "Halted: " + HALTED : "The kill switch was cleared");
        }
        halted = on;
        if (on) {
            desk.cancelAll(HALTED);
        }
    }

    public boolean isHalted() {
        return halted;
    }

    private boolean isPaused() {
        return halted || lifecycle.paused();
    }

    /** Why the session is not trading normally, or null. */
    public @Nullable String error() {
        return halted && !lifecycle.ended() ? HALTED : lifecycle.error();
    }

    /** A replay of a live session on paper has no use for the venue's reports. */
    private void hear(VenueReport report) {
        LiveBroker live = desk.liveBroker();
        if (live == null) {
            return;
        }
        live.apply(report);
        String found = live.takeDiscrepancy();
        if (found != null && !found.equals(lastDiscrepancy)) {
            lastDiscrepancy = found;
            context.log(LogLevel.ERROR, "The venue and the ledger disagree: " + found);
            context.emit(new SessionEvent.DiscrepancyFound(found));
            pause(found, found);
        }
    }

    /** A session that fails keeps its positions, so that a reload can take them over. Stopping it closes them even then. */
    private void stop(String reason) {
        reloader.refuse("the session has ended", false);
        beginEnding(SessionStatus.STOPPED, reason);
        if (desk instanceof Desk.ForCurrencies currencies) {
            currencies.closePositions(reason);
        }
    }

    private void beginEnding(SessionStatus status, String reason) {
        if (lifecycle.endsAs() == null) {
            reloader.refuse("the session has ended", false);
            lifecycle = lifecycle.beginEnding(status);
            grace.run(context.nowMs());
            context.log(LogLevel.INFO, "Ending: " + reason);
            desk.cancelAll(reason);
        }
    }

    /** {@code onShutdown} may still trade, to close its positions. Whatever it leaves resting is cancelled. */
    private void windDown() {
        if (desk instanceof Desk.ForCurrencies currencies
                && currencies.isClosingPositions()
                && grace.hasTimeLeft(context.nowMs())) {
            return;
        }
        StrategyRun run = runner.run();
        if (run != null && desk.awaitsVenue() && grace.mayWaitForCancels(context.nowMs())) {
            return;
        }
        if (run != null && run.isReady() && !run.strategy().isWaiting() && !grace.isStrategyTold()) {
            grace.tellStrategy();
            if (lifecycle.paused()) {
                context.risk().admitOnlyReducing(PAUSED);
            }
            guarded(() -> runner.shutDown(run));
            guarded(runner::deliver);
        }
        StrategyRun remaining = runner.run();
        boolean busy = remaining != null && (remaining.strategy().isWaiting() || desk.awaitsVenue());
        if (busy && grace.hasTimeLeft(context.nowMs())) {
            return;
        }
        desk.cancelAll("the session has ended");
        guarded(runner::save);
        close();
        grace.end();
        lifecycle = lifecycle.end();
    }

    private void guarded(Runnable turns) {
        try {
            turns.run();
        } catch (StrategyCrash crash) {
            crashed(runner.explain(requireNonNull(crash.getMessage())));
        }
    }

    private void crashed(String reason) {
        StrategyRun run = requireNonNull(runner.run());
        if (context.pendingReload().isUnderWay()) {
            reloader.refuse(reason, true);
            return;
        }
        runner.replace(null);
        crashedHere = true;
        lifecycle = lifecycle.crash(reason);
        context.log(LogLevel.ERROR, "The strategy crashed: " + reason);
        context.emit(new SessionEvent.Crashed(reason, lifecycle.crashesInARow()));
        // A first start or a restore that fails would only fail again.
        if (!rules.served()
                || !lifecycle.started()
                || run.isRestoring()
                || lifecycle.crashesInARow() >= SessionRules.MAX_CRASHES_IN_A_ROW) {
            beginEnding(SessionStatus.FAILED, "the session has failed");
        }
    }

    public SessionStatus status() {
        StrategyRun run = runner.run();
        if (lifecycle.ended()) {
            return requireNonNull(lifecycle.endsAs());
        } else if (isPaused()) {
            return SessionStatus.PAUSED;
        } else if (reloader.hasStandby() || (run != null && run.isReady())) {
            return SessionStatus.RUNNING;
        }
        return lifecycle.started() ? SessionStatus.RECOVERING : SessionStatus.STARTING;
    }

    /** Whether the strategy is down, and {@link Input.Start} would bring it back. */
    public boolean awaitsStart() {
        return runner.run() == null && lifecycle.endsAs() == null;
    }

    /** Whether the strategy is in a callback that can go on only when time passes. */
    public boolean awaitsTimer() {
        StrategyRun run = runner.run();
        return run != null && run.awaitsTimer();
    }

    /** Whether nothing more can happen. An ended session goes on following whatever it still holds. */
    public boolean isFinished() {
        return lifecycle.ended() && !desk.awaitsVenue() && !desk.holdsAnything();
    }

    public Lifecycle lifecycle() {
        return lifecycle;
    }

    /** What the strategy last declared. */
    public Manifest manifest() {
        return manifest;
    }

    public Desk desk() {
        return desk;
    }

    /** Those that wait for the strategy. */
    public SignalQueue signals() {
        return context.callbacks().signals();
    }

    public StrategySnapshot snapshot() {
        return runner.snapshot();
    }

    /** The {@code onTick} calls since this engine was built. */
    public long ticks() {
        return runner.ticks();
    }

    /** The processor time that the strategy has used since it last started. */
    public long cpuNanos() {
        StrategyRun run = runner.run();
        return run == null ? 0 : run.strategy().cpuNanos();
    }

    public SessionState state() {
        return stateWith(desk.state());
    }

    /** For a caller that stores part of the desk's state elsewhere. */
    public SessionState stateWith(Desk.State ofDesk) {
        return new SessionState(
                context.nowMs(),
                lifecycle,
                runner.snapshot(),
                context.callbacks().undelivered(),
                context.risk().state(),
                ofDesk,
                runner.requestCount(),
                context.unsaved().state(),
                runner.random().state());
    }

    /** Frees the strategy without calling {@code onShutdown}. */
    @Override
    public void close() {
        reloader.goBack();
        runner.replace(null);
        desk.follow(Manifest.NOTHING, WeatherParams.DEFAULTS);
    }

    private final class Hooks implements CallbackRunner.Owner {
        @Override
        public Permission permission() {
            if (lifecycle.endsAs() != null && !grace.isStrategyTold()) {
                return new Permission.Denied("the session is ending");
            } else if (halted) {
                return new Permission.Denied(HALTED);
            }
            return lifecycle.endsAs() == null && lifecycle.paused()
                    ? new Permission.Denied(PAUSED)
                    : Permission.GRANTED;
        }

        @Override
        public boolean wantsTicks() {
            return !isPaused() && lifecycle.endsAs() == null;
        }

        /** A signal that was taken before the session began to end still comes, ahead of {@code onShutdown}. */
        @Override
        public boolean wantsSignals() {
            return !isPaused() && !grace.isStrategyTold();
        }

        @Override
        public void ready(StrategyRun run) {
            WeatherParams weatherParams = run.strategy().weatherParams();
            lifecycle = lifecycle.start();
            manifest = run.manifest().forWeatherModel(weatherParams.model());
            desk.follow(manifest, weatherParams);
            acceptReload(run);
        }

        /** A reload is accepted as soon as its start-up places an order, since the order cannot be undone. */
        @Override
        public void trades(StrategyRun run) {
            acceptReload(run);
        }

        @Override
        public void traded() {
            lifecycle = lifecycle.start();
            losses.check(lifecycle.endsAs());
        }
    }
}
