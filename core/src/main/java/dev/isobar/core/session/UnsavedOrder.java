package dev.isobar.core.session;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** One entry of {@link UnsavedOrders}. */
final class UnsavedOrder {
    /** What the calls of one turn share. It is filled in when the turn ends. */
    static final class Turn {
        Desk.@Nullable Snapshot view;
        /** Whether it may have been the work of an async timer that has yet to finish. */
        boolean duringTimer;

        long atMs;
    }

    /**
     * An entry as it is stored.
     *
     * @param view its place among the stored views, or -1
     */
    record State(OrderCall call, int view, boolean ofStartUp, boolean ofTimer, boolean overtaken) {}

    OrderCall call;
    Turn turn;
    boolean ofStartUp;
    /** It is kept only because an async timer may have made it. */
    boolean ofTimer;
    /** Another order has traded this position since, so the callback's later orders in it are denied as out of date. */
    boolean overtaken;
    /** Of the reply that will tell the strategy its result, or zero. */
    long requestId;

    UnsavedOrder(OrderCall call, Turn turn) {
        this.call = call;
        this.turn = turn;
    }

    UnsavedOrder(State saved, List<Desk.Snapshot> views) {
        this(saved.call(), new Turn());
        turn.view = saved.view() < 0 ? null : views.get(saved.view());
        ofStartUp = saved.ofStartUp();
        ofTimer = saved.ofTimer();
        overtaken = saved.overtaken();
    }

    boolean isIn(String subject) {
        return call.purpose().subject().equals(subject);
    }

    State state(List<Desk.Snapshot> views) {
        return new State(call, turn.view == null ? -1 : views.indexOf(turn.view), ofStartUp, ofTimer, overtaken);
    }
}
