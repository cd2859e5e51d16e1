package dev.isobar.core.session;

import static java.util.Objects.requireNonNull;

import dev.isobar.core.risk.Permission;
import dev.isobar.core.session.UnsavedOrders.Delivery;
import dev.isobar.core.strategy.Callback;
import dev.isobar.core.strategy.LogLevel;
import dev.isobar.core.strategy.Reply;
import dev.isobar.core.strategy.Signal;
import dev.isobar.core.strategy.Strategy;
import dev.isobar.core.strategy.StrategyCrash;
import java.time.Instant;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Gives a strategy its callbacks, one at a time. A callback takes one turn, and another after each await.
 *
 * <p>A callback is all or nothing. The checkpoint is taken, and a notice counts as delivered, only when it returns. The
 * desk acts at the end of each turn, so orders from before an await are kept in {@link UnsavedOrders} until then.
 */
final class CallbackRunner implements StrategyRun.Session {
    /** Catches a strategy that answers each of its own order updates with another order. */
    static final int MAX_TURNS_AT_ONE_TIME = 10_000;

    /** An async timer that runs for longer is assumed to be an endless loop that has recorded its orders by now. */
    static final long MAX_TIMER_AGE_MS = 60_000;

    /** Up to this size, a checkpoint is cheap enough to be taken after every async tick. */
    static final int SMALL_CHECKPOINT_CHARS = 16_384;

    /** After a restart, how long pending callbacks wait for the feed to bring the books back. */
    static final long BOOK_WAIT_MS = 10_000;

    /** What the runner needs to know of the session, and tells it. */
    interface Owner {
        /** Whether the session may place orders at present. */
        Permission permission();

        boolean wantsTicks();

        boolean wantsSignals();

        /** The strategy has finished its start-up. */
        void ready(StrategyRun run);

        /** The strategy's orders are about to leave. */
        void trades(StrategyRun run);

        /** A turn's intents have reached the desk. */
        void traded();
    }

    private final SessionContext context;
    private final Desk desk;
    private final UnsavedOrders unsaved;
    private final RandomStreams random;
    private final Owner owner;
    private final boolean checkpoints;

    private @Nullable StrategyRun run;
    private @Nullable Callback running;
    /** After a restart the feed sends its newest price again, which may be the very one that was repeated. */
    private @Nullable Callback repeatedPrice;

    private final BooleanSupplier inTimer = this::isInTimer;
    /** Whether the next checkpoint is due as soon as no callback runs. */
    private boolean checkpointDue;

    private boolean saveDue;
    private long waitsForPricesUntilMs = Long.MIN_VALUE;
    private StrategySnapshot snapshot;
    private long requestCount;
    private long ticks;
    private long inputsFinished;
    private long turnsAtMs;
    private int turns;

    CallbackRunner(
            SessionContext context,
            Desk desk,
            Owner owner,
            boolean checkpoints,
            StrategySnapshot snapshot,
            long requestCount,
            RandomStreams random) {
        this.context = context;
        this.desk = desk;
        this.unsaved = context.unsaved();
        this.random = random;
        this.owner = owner;
        this.checkpoints = checkpoints;
        this.snapshot = snapshot;
        this.requestCount = requestCount;
    }

    /** Makes a new run the current one. The caller must keep or close the earlier run. */
    void start(Program program, boolean recovering) {
        run = new StrategyRun(program, context, desk, this, recovering);
        run.load();
    }

    /** Makes another run, or none, the current one, and closes this one. */
    void replace(@Nullable StrategyRun other) {
        desk.abortTurn();
        unsaved.crashed();
        random.crashed();
        if (other == null) {
            unsaved.endBackground();
            if (desk instanceof Desk.ForCurrencies currencies) {
                currencies.dropCalls();
            }
        }
        if (run != null) {
            run.close();
        }
        run = other;
        running = null;
        repeatedPrice = null;
        checkpointDue = false;
        saveDue = false;
    }

    @Nullable
    StrategyRun run() {
        return run;
    }

    void beginStep() {
        turns = 0;
    }

    /** Delivers the desk's replies, and callbacks until none is left or one is waiting. */
    void deliver() {
        while (answerNext() || (run != null && !run.strategy().isWaiting() && deliverNext(run))) {
            // Each delivery may post more.
        }
    }

    private boolean answerNext() {
        Reply reply = context.callbacks().takeReply();
        if (reply != null) {
            resume(reply);
        }
        return reply != null;
    }

    private boolean deliverNext(StrategyRun current) {
        if (!current.isReady()) {
            return continueStartUp(current);
        }
        Callback interrupted = unsaved.interrupted();
        if (waitsForPrices(interrupted)) {
            return false;
        }
        if (interrupted != null && current.manifest().wants(interrupted)) {

            repeat(current, interrupted);
            return true;
        } else if (interrupted != null) {
            unsaved.giveUpInterrupted();
        }
        Callback next = context.callbacks().nextNotice();
        if (next == null && owner.wantsSignals()) {
            next = context.callbacks().signals().peek();
        }
        if (next == null && owner.wantsTicks()) {
            next = context.callbacks().takeTick();
        }
        if (next != null && repeatedPrice != null && next.equals(repeatedPrice)) {
            repeatedPrice = null;
        } else if (next != null) {
            call(current, next, Delivery.FIRST);
        }
        return next != null;
    }

    /** A session that has just been taken up has no prices yet, and a callback may need them for its next order. */
    private boolean waitsForPrices(@Nullable Callback interrupted) {
        boolean owed = interrupted != null
                || context.callbacks().peekNotice() != null
                || context.callbacks().signals().count() > 0;
        return owed
                && (context.nowMs() < waitsForPricesUntilMs || interrupted instanceof Callback.PriceTick)
                && owner.wantsTicks()
                && desk.lacksPrices();
    }

    /** When {@link #deliver} has something to do without an input, or {@link Scheduled#NEVER}. */
    long nextDeliveryMs() {
        return context.nowMs() < waitsForPricesUntilMs && waitsForPrices(unsaved.interrupted())
                ? waitsForPricesUntilMs
                : Scheduled.NEVER;
    }

    void clockSetBack() {
        waitsForPricesUntilMs = Math.min(waitsForPricesUntilMs, context.nowMs() + BOOK_WAIT_MS);
        if (run != null) {
            run.strategy().clockSetBack(context.nowMs());
        }
    }

    /** Runs an interrupted callback again. A tick that has crashed twice on its old prices gets the newest instead. */
    private void repeat(StrategyRun current, Callback interrupted) {
        context.log(LogLevel.INFO, "A callback was cut short after it had placed orders, and is given again");
        Callback newest = unsaved.crashedWhenRepeated() ? context.callbacks().takeTickLike(interrupted) : null;
        if (newest == null) {
            repeatedPrice = interrupted instanceof Callback.PriceTick ? interrupted : null;
            call(current, interrupted, Delivery.AGAIN_WITH_THE_PAST);
        } else {
            call(current, newest, Delivery.AGAIN_WITH_THE_PRESENT);
        }
    }

    private boolean continueStartUp(StrategyRun current) {
        if (!desk.isReconciled() || current.awaitsPast()) {
            return false;
        }
        // Start-up callbacks do not count towards the limit on turns, since a backfill has many.
        turns = 0;
        Callback startUp = current.nextStartUp();
        if (startUp == null) {
            waitsForPricesUntilMs = context.nowMs() + BOOK_WAIT_MS;
            owner.ready(current);
        } else {
            call(current, startUp, Delivery.FIRST);
        }
        return true;
    }

    void shutDown(StrategyRun current) {
        call(current, new Callback.Shutdown(), Delivery.FIRST);
    }

    private void call(StrategyRun current, Callback callback, Delivery delivery) {
        running = callback;
        if (current.isReady() && callback.isTick()) {
            ticks++;
        }
        // One time can have more ticks or signals than the limit, which is for chains of answers.
        if (isFromOutside(callback)) {
            turns = 0;
        }
        if (current.isReady() && (callback.isTick() || callback.isNotice())) {
            random.begin(callback, delivery != Delivery.FIRST, context.nowMs());
        }
        unsaved.beginCallback(callback, delivery, context.nowMs());
        unsaved.beginTurn(current.stage(), inTimer, context.nowMs());
        current.call(callback);
        endTurn(current, false);
    }

    private static boolean isFromOutside(Callback callback) {
        return callback.isTick() || callback instanceof Callback.Signalled;
    }

    /** A reply to an earlier run is dropped, unless a reload is refused and that run comes back. */
    void resume(Reply reply) {
        if (run != null && run.claim(reply)) {
            unsaved.beginTurn(run.stage(), inTimer, context.nowMs());
            run.strategy().resume(reply, context.nowMs());
            endTurn(run, true);
        } else {
            context.pendingReload().ifRefused(() -> context.callbacks().postReply(reply));
        }
    }

    long nextTimerMs() {
        return run == null ? Strategy.NO_TIMER : run.strategy().nextTimerMs();
    }

    void fireTimer() {
        StrategyRun current = requireNonNull(run);
        unsaved.beginTurn(current.stage(), inTimer, context.nowMs());
        current.strategy().fireTimer(context.nowMs());
        endTurn(current, true);
    }

    private boolean isInTimer() {
        return run != null && run.strategy().isInTimer();
    }

    /** Takes the checkpoint before the desk acts, because taking it can crash the strategy. */
    private void endTurn(StrategyRun current, boolean mayBeTimers) {
        countTurn();
        boolean returned = !current.strategy().isWaiting();
        boolean submitted = desk.hasStagedIntents();
        // A signal that a backfill shows was delivered long ago.
        boolean tookNotice = running != null && running.isNotice() && current.isReady();
        checkpointDue |= submitted
                || tookNotice
                || (current.isReady() && (unsaved.hasBackground() || mayBeRepeatedNext(current)));
        // Until it has been restored or accepted, a strategy's checkpoint would overwrite the good one.
        boolean takesEffect =
                !current.isRepeatingStartUp() && (!context.pendingReload().isUnderWay() || desk.hasStagedOrders(false));
        boolean saves = returned && checkpointDue && checkpoints && takesEffect;
        long timerStartedMs = saves || (submitted && mayBeTimers && checkpoints)
                ? current.strategy().oldestUnfinishedTimerMs(context.nowMs())
                : Strategy.NO_TIMER;
        if (saves) {
            snapshot = current.takeSnapshot(snapshot.stateJson());
        }
        if (returned && tookNotice) {
            noticeDelivered(current);
        }
        if (submitted) {
            unsaved.endTurn(desk, !returned, mayBeTimers && timerStartedMs != Strategy.NO_TIMER, context.nowMs());
            commit(current);
        }
        unsaved.betweenTurns(submitted, context.nowMs());
        if (returned) {
            if (unsaved.unrepeated() > 0) {
                context.log(
                        LogLevel.WARN,
                        "The callback decided otherwise this time, so the strategy may not know of "
                                + unsaved.unrepeated() + " of its earlier orders. Check its positions and stops");
            }
            unsaved.returned(saves, order -> isAtWork(current, order, timerStartedMs));
            endCallback(current);
        }
    }

    private void noticeDelivered(StrategyRun current) {
        if (running instanceof Callback.Signalled) {
            context.callbacks().signals().delivered();
            context.emit(new SessionEvent.SignalDelivered(current.strategy().hearsSignals()));
            if (checkpoints) {
                current.warnOfMissingOnSignal();
            }
        } else {
            context.callbacks().noticeDelivered();
        }
    }

    /** A crash's reason, with the signal that the strategy was given, if any. */
    String explain(String reason) {
        return running instanceof Callback.Signalled(Signal signal)
                ? reason + "\n  on the signal " + signal.name() + " of " + Instant.ofEpochMilli(signal.timeMs())
                : reason;
    }

    /**
     * If the next tick is interrupted after an order, it is run again. It decides the same only from a fresh
     * checkpoint.
     */
    private boolean mayBeRepeatedNext(StrategyRun current) {
        return checkpoints
                && running != null
                && current.strategy().wasAsync()
                && snapshot.restoredChars() <= SMALL_CHECKPOINT_CHARS;
    }

    private void commit(StrategyRun current) {
        if (current.backfilling() && current.manifest().instruments().isEmpty()) {
            // Denying them instead would bury the session's real orders under a copy of each, at every restart.
            desk.abortTurn();
            return;
        }
        if (desk.hasStagedOrders(current.isRepeatingStartUp())) {
            owner.trades(current);
        }
        desk.commitTurn(
                current.isRepeatingStartUp()
                        ? new Permission.Denied(
                                "the strategy is restarting, and orders from its start-up are placed only once")
                        : owner.permission());
        owner.traded();
    }

    /** Whether the code that placed the order may still be running, so that the checkpoint may not show it. */
    private boolean isAtWork(StrategyRun current, UnsavedOrder order, long timerStartedMs) {
        return current.awaitsBroker(order.requestId)
                || (order.turn.duringTimer
                        && timerStartedMs <= order.turn.atMs
                        && context.nowMs() - order.turn.atMs < MAX_TIMER_AGE_MS);
    }

    private void endCallback(StrategyRun current) {
        if (running != null && isFromOutside(running) && current.isReady()) {
            inputsFinished++;
        }
        running = null;
        random.returned();
        checkpointDue = false;
        if (saveDue) {
            save();
        }
    }

    private void countTurn() {
        turns = context.nowMs() == turnsAtMs ? turns + 1 : 1;
        turnsAtMs = context.nowMs();
        if (turns > MAX_TURNS_AT_ONE_TIME) {
            throw new StrategyCrash("more than " + MAX_TURNS_AT_ONE_TIME
                    + " callbacks followed from one input. Does onOrderUpdate or onFill always place another order?");
        }
    }

    /**
     * Reads {@code getState()} and, in a served session, the checkpoint. Neither may trade. In mid-callback the checkpoint
     * waits, and so does a state that would be read while a broker call is half done.
     */
    void save() {
        if (run == null || !run.isReady()) {
            return;
        }
        saveDue = run.strategy().isWaiting();
        if (saveDue && run.hasCalledBroker()) {
            return;
        }
        String stateJson = run.strategy().stateJson(context.nowMs());
        snapshot = checkpoints && !saveDue
                ? run.takeSnapshot(stateJson)
                : new StrategySnapshot(snapshot.checkpointJson(), snapshot.storageJson(), stateJson);
        desk.abortTurn();
    }

    long ticks() {
        return ticks;
    }

    /** The ticks and signals whose callback has returned. */
    long inputsFinished() {
        return inputsFinished;
    }

    long requestCount() {
        return requestCount;
    }

    @Override
    public StrategySnapshot snapshot() {
        return snapshot;
    }

    @Override
    public RandomStreams random() {
        return random;
    }

    @Override
    public long nextRequestId() {
        return ++requestCount;
    }
}
