package dev.isobar.core.session;

import static java.util.Objects.requireNonNull;

import dev.isobar.core.strategy.Callback;
import dev.isobar.core.strategy.Reply;
import dev.isobar.core.strategy.Strategy;
import dev.isobar.core.strategy.StrategyCrash;
import org.jspecify.annotations.Nullable;

/**
 * Gives a strategy its turns, one at a time.
 *
 * <p>A turn is atomic. If it submits an intent or takes a notice, the checkpoint is taken first and the desk acts after,
 * so a crash anywhere in it leaves checkpoint, orders and notices as they were before.
 *
 * <p>A class-style strategy awaits its orders within one callback, and a checkpoint from the middle of that could not be
 * resumed. So its checkpoint waits until the callback returns, and the desk keeps the orders that it has yet to see.
 */
final class Runner implements Run.Session {
    /** Catches a strategy that answers each of its own order updates with another order. */
    static final int MAX_TURNS_AT_ONE_TIME = 10_000;

    /** What the runner needs to know of the session, and tells it. */
    interface Owner {
        /** Why no order may be placed at present, or null. */
        @Nullable
        String refusal();

        boolean wantsTicks();

        /** The strategy has finished its start-up. */
        void ready(Run run);

        /** A turn's intents have reached the desk. */
        void traded();
    }

    private final Floor floor;
    private final Desk desk;
    private final Owner owner;
    private final boolean checkpoints;
    private @Nullable Run run;
    private Memory memory;
    private long requestCount;
    private long ticks;
    private long ticksFinished;
    private boolean inTick;
    private long turnsAtMs;
    private int turns;

    Runner(Floor floor, Desk desk, Owner owner, boolean checkpoints, Memory memory, long requestCount) {
        this.floor = floor;
        this.desk = desk;
        this.owner = owner;
        this.checkpoints = checkpoints;
        this.memory = memory;
        this.requestCount = requestCount;
    }

    /** Makes a new run the current one. The caller looks after any earlier one. */
    void start(Program program, boolean recovering) {
        run = new Run(program, floor, desk, this, recovering);
        run.load();
    }

    /** Makes another run, or none, the current one, and closes this one. */
    void replace(@Nullable Run other) {
        desk.abortTurn();
        if (run != null) {
            run.close();
        }
        run = other;
        inTick = false;
    }

    @Nullable
    Run run() {
        return run;
    }

    void beginStep() {
        turns = 0;
    }

    /** Delivers the desk's replies, and callbacks until none is left or one is waiting. */
    void deliver() {
        while (run != null && (answerNext() || (!run.strategy().isWaiting() && deliverNext(run)))) {
            // Each delivery may post more.
        }
    }

    private boolean answerNext() {
        Reply reply = floor.agenda().takeReply();
        if (reply != null) {
            resume(reply);
        }
        return reply != null;
    }

    private boolean deliverNext(Run current) {
        if (!current.isReady()) {
            if (!desk.isReconciled() || current.awaitsPast()) {
                return false;
            }
            // A long backfill is no endless loop.
            turns = 0;
            Callback startUp = current.nextStartUp();
            if (startUp == null) {
                owner.ready(current);
            } else {
                call(current, startUp, false);
            }
            return true;
        }
        Callback notice = floor.agenda().peekNotice();
        if (notice != null) {
            call(current, notice, true);
            return true;
        }
        Callback tick = owner.wantsTicks() ? floor.agenda().takeTick() : null;
        if (tick != null) {
            ticks++;
            inTick = true;
            call(current, tick, false);
        }
        return tick != null;
    }

    void call(Run current, Callback callback, boolean isNotice) {
        current.strategy().call(callback, current.nowMs());
        endTurn(current, isNotice);
    }

    /** A reply to an earlier run is dropped. */
    void resume(Reply reply) {
        if (run != null && run.claim(reply)) {
            run.strategy().resume(reply, floor.nowMs());
            endTurn(run, false);
        }
    }

    long nextTimerMs() {
        return run == null ? Strategy.NO_TIMER : run.strategy().nextTimerMs();
    }

    void fireTimer() {
        Run current = requireNonNull(run);
        current.strategy().fireTimer(floor.nowMs());
        endTurn(current, false);
    }

    private void endTurn(Run current, boolean tookNotice) {
        countTurn();
        boolean returned = !current.strategy().isWaiting();
        if (inTick && returned) {
            inTick = false;
            ticksFinished++;
        }
        boolean submitted = desk.hasStagedIntents();
        boolean unheard = desk.hasUnheardOrders();
        if (!submitted && !tookNotice && !unheard) {
            return;
        }
        // Until it has been restored, a strategy's checkpoint would overwrite the good one with a blank.
        if (checkpoints && !current.isRepeatingStartUp() && (returned || !unheard)) {
            memory = current.remember(memory.stateJson());
        }
        if (tookNotice) {
            floor.agenda().noticeDelivered();
        }
        if (submitted
                && current.backfilling()
                && current.manifest().instruments().isEmpty()) {
            // Denying them instead would bury the session's real orders under a copy of each, at every restart.
            desk.abortTurn();
        } else if (submitted) {
            desk.commitTurn(
                    current.isRepeatingStartUp()
                            ? "the strategy is restarting, and orders from its start-up are placed only once"
                            : owner.refusal());
            owner.traded();
        }
        if (returned) {
            desk.ordersHeard();
        }
    }

    private void countTurn() {
        turns = floor.nowMs() == turnsAtMs ? turns + 1 : 1;
        turnsAtMs = floor.nowMs();
        if (turns > MAX_TURNS_AT_ONE_TIME) {
            throw new StrategyCrash("more than " + MAX_TURNS_AT_ONE_TIME
                    + " callbacks followed from one input. Does onOrderUpdate or onFill always place another order?");
        }
    }

    /** Reads {@code getState()} and, in a served session, the checkpoint. Neither may trade. */
    void save() {
        if (run != null
                && run.isReady()
                && !(desk.hasUnheardOrders() && run.strategy().isWaiting())) {
            String stateJson = run.strategy().stateJson(floor.nowMs());
            memory = checkpoints ? run.remember(stateJson) : new Memory(null, null, stateJson);
            desk.abortTurn();
        }
    }

    long ticks() {
        return ticks;
    }

    /** The ticks whose callback has returned. */
    long ticksFinished() {
        return ticksFinished;
    }

    long requestCount() {
        return requestCount;
    }

    @Override
    public Memory memory() {
        return memory;
    }

    @Override
    public long nextRequestId() {
        return ++requestCount;
    }
}
