package dev.isobar.actors.session;

import dev.isobar.actors.Json;
import dev.isobar.actors.Remote;
import dev.isobar.actors.SessionSpec;
import dev.isobar.actors.store.Commit;
import dev.isobar.core.session.Program;
import dev.isobar.core.strategy.Reply;
import java.util.Set;
import org.apache.pekko.actor.typed.ActorRef;
import org.jspecify.annotations.Nullable;

/** What a session actor can be told, and what it answers. */
public final class SessionProtocol {
    public sealed interface Command permits Wake, WakeLive, Request, HandOver, Internal {}

    /** A command that is answered, and only once its effect is durable. */
    public sealed interface Request extends Command, Remote {
        ActorRef<Answer> replyTo();
    }

    /** Makes sure that the session is running somewhere. */
    public record Wake() implements Command, Remote {}

    /** The same for a live session, which loads ahead of the paper ones. */
    public record WakeLive() implements Command, Remote {}

    public record Control(Action action, ActorRef<Answer> replyTo) implements Request {}

    public record Reload(SessionSpec.Code code, ActorRef<Answer> replyTo) implements Request {}

    /** Like {@link Action#INSPECT}, for one event of a portfolio. */
    public record InspectEvent(String slug, ActorRef<Answer> replyTo) implements Request {}

    /** Answered with a {@link SignalReceipt} as JSON, or with a conflict if the session has ended. */
    public record PostSignal(
            String name, String valueJson, @Nullable String id, ActorRef<Answer> replyTo) implements Request {}

    /** {@code refusal} says which limit kept the signal out, and {@code timeMs} is null unless it was taken just now. */
    public record SignalReceipt(
            @Nullable Long timeMs, @Nullable String refusal) {
        static final SignalReceipt REPEATED = new SignalReceipt(null, null);

        public static SignalReceipt of(Answer answer) {
            return Json.MAPPER.convertValue(Json.parse(answer.detail()), SignalReceipt.class);
        }

        Answer asAnswer() {
            return new Answer(Verdict.DONE, Json.write(this));
        }
    }

    /** Checkpoints and stops, so that another node or process can go on. The strategy is not told. */
    public record HandOver() implements Command {}

    public enum Action {
        /** Answered once the strategy has initialised, or failed to. */
        AWAIT_START,
        /** Answered once all news so far has been acted on, and a crashed strategy has been restarted. */
        FLUSH,
        /** Answered at once, from the last commit. It works while the store is down. */
        DESCRIBE,
        /** Answered at once, with the market data that the session sees. */
        INSPECT,
        PAUSE,
        RESUME,
        STOP
    }

    /** {@code detail} says why not; for {@code DESCRIBE}, {@code INSPECT} and a signal it is the JSON asked for. */
    public record Answer(Verdict verdict, String detail) implements Remote {
        static final Answer DONE = new Answer(Verdict.DONE, "");
        static final Answer MOVING = unavailable("the session is moving");
        static final Answer TOO_MANY_WAITING = unavailable("too many requests are waiting for this session");

        public static Answer unavailable(String reason) {
            return new Answer(Verdict.UNAVAILABLE, reason);
        }
    }

    public enum Verdict {
        DONE,
        UNKNOWN_SESSION,
        /** Not in the session's present state. */
        CONFLICT,
        /** The strategy could not start. */
        STRATEGY_FAILED,
        /** Try again. The command may still take effect. */
        UNAVAILABLE
    }

    /** What the actor tells itself. */
    sealed interface Internal extends Command {}

    enum Alarm implements Internal {
        NEWS,
        DUE,
        CHECKPOINT,
        RESTART,
        RETRY,
        IDLE
    }

    /** At most one of the two is set. With neither, there is no such session. */
    record Loaded(@Nullable HostedSession session, @Nullable Throwable failure) implements Internal {}

    /** The commit is named because it may be from before the actor last restarted. */
    record Committed(
            Commit commit, boolean stored, @Nullable Throwable failure) implements Internal {}

    record ReloadPrepared(
            Reload request,
            @Nullable Program program,
            @Nullable Throwable failure) implements Internal {}

    record Fetched(long epoch, Reply reply) implements Internal {}

    /** Which of the events that it asked about have been in the session. Null if the store could not say. */
    record EventsFound(long epoch, @Nullable Set<String> slugs) implements Internal {}

    /** Which of the signal ids that it asked about the session has taken. Null if the store could not say. */
    record SignalIdsFound(long epoch, @Nullable Set<String> ids) implements Internal {}

    /** The live gateway has left reports in the {@link ReportInbox}. They are applied in one step. */
    record Reported(long epoch) implements Internal {}

    private SessionProtocol() {}
}
