package dev.isobar.actors.session;

import dev.isobar.actors.Failures;
import dev.isobar.actors.session.SessionProtocol.Action;
import dev.isobar.actors.session.SessionProtocol.Alarm;
import dev.isobar.actors.session.SessionProtocol.Answer;
import dev.isobar.actors.session.SessionProtocol.Command;
import dev.isobar.actors.session.SessionProtocol.Verdict;
import dev.isobar.actors.store.StoreUnavailableException;
import dev.isobar.actors.store.WriteRefusedException;
import dev.isobar.actors.threads.LoadQueue;
import dev.isobar.core.BadInputException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.PostStop;
import org.apache.pekko.actor.typed.PreRestart;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.apache.pekko.actor.typed.javadsl.TimerScheduler;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One session. It is dormant until a message makes it claim the session from the store; then a {@link RunningSession}
 * takes over, until the session finishes or turns out to have a newer owner, and it is dormant again.
 *
 * <p>Its mailbox is bounded by construction: feeds and the gateway each leave one wake-up at most, each timer and write has one message, and
 * requests are limited where they enter the node.
 */
public final class SessionActor extends AbstractBehavior<Command> {
    private static final Logger LOG = LoggerFactory.getLogger(SessionActor.class);
    private static final Duration IDLE_LIFE = Duration.ofSeconds(5);

    private final String id;
    private final SessionServices services;
    private final TimerScheduler<Command> timers;
    private final Runnable passivate;
    private final FaultBackoff faults;
    private final List<SessionProtocol.Request> held = new ArrayList<>(0);
    private @Nullable RunningSession running;
    private LoadQueue.@Nullable Place loading;

    private SessionActor(
            ActorContext<Command> context,
            TimerScheduler<Command> timers,
            String id,
            SessionServices services,
            Runnable passivate) {
        super(context);
        this.id = id;
        this.services = services;
        this.timers = timers;
        this.passivate = passivate;
        this.faults = new FaultBackoff(id, services);
        goIdle();
    }

    /**
     * A fault in the actor itself drops whatever was not committed, and the session is loaded again.
     *
     * @param passivate asks for a {@link SessionProtocol.HandOver} once the actor has nothing left to do
     */
    public static Behavior<Command> create(String id, SessionServices services, Consumer<ActorRef<Command>> passivate) {
        Behavior<Command> actor = Behaviors.setup(context -> Behaviors.withTimers(
                timers -> new SessionActor(context, timers, id, services, () -> passivate.accept(context.getSelf()))));
        return Behaviors.supervise(actor).onFailure(SupervisorStrategy.restart());
    }

    @Override
    public Receive<Command> createReceive() {
        return newReceiveBuilder()
                .onAnyMessage(command -> running == null ? whileDormant(command) : whileRunning(running, command))
                .onSignal(PostStop.class, signal -> release())
                .onSignal(PreRestart.class, signal -> release())
                .build();
    }

    private Behavior<Command> whileRunning(RunningSession session, Command command) {
        return run(session, () -> session.on(command), command instanceof SessionProtocol.HandOver);
    }

    private Behavior<Command> run(RunningSession session, Supplier<RunningSession.Next> work, boolean isLast) {
        RunningSession.Next next;
        try {
            next = work.get();
        } catch (RuntimeException | StackOverflowError fault) {
            next = session.drop(describe(fault));
            next = isLast ? RunningSession.Next.STOP : next;
        }
        return switch (next) {
            case GO_ON -> {
                if (loading != null && !session.expectsVenue()) {
                    leaveQueue();
                }
                yield this;
            }
            case IDLE -> {
                faults.clear();
                release();
                goIdle();
                yield this;
            }
            case RELOAD -> {
                release();
                retryLater();
                yield this;
            }
            case STOP -> Behaviors.stopped();
        };
    }

    /** Logs it. Only its kind is shown to users: nothing is known of what its message holds. */
    private String describe(Throwable fault) {
        LOG.error("Session {} goes back to its last commit", id, fault);
        return fault instanceof WriteRefusedException
                ? Failures.message(fault)
                : "Isobar failed with " + fault.getClass().getSimpleName() + ". The node's log has the cause";
    }

    private Behavior<Command> whileDormant(Command command) {
        switch (command) {
            case SessionProtocol.Wake _ -> {
                if (!faults.isWaiting()) {
                    load();
                }
            }
            case SessionProtocol.WakeLive _ -> {
                if (!faults.isWaiting()) {
                    load().markLive();
                }
            }
            case SessionProtocol.Request request -> hold(request);
            case SessionProtocol.Loaded loaded -> {
                return loaded(loaded);
            }
            case SessionProtocol.HandOver _ -> {
                return Behaviors.stopped();
            }
            case Alarm.RETRY -> {
                if (faults.isWaiting()) {
                    retryLater();
                } else {
                    load();
                }
            }
            case Alarm.IDLE -> passivate.run();
            case SessionProtocol.ReloadPrepared late -> late.request().replyTo().tell(Answer.MOVING);
            case SessionProtocol.Internal _ -> {}
        }
        return this;
    }

    /** Keeps a request until the session is loaded. A command skips the backoff after a fault, since it may fix the fault. A read does not. */
    private void hold(SessionProtocol.Request request) {
        boolean reads = request instanceof SessionProtocol.InspectEvent
                || (request instanceof SessionProtocol.Control control
                        && (control.action() == Action.DESCRIBE || control.action() == Action.INSPECT));
        if (faults.isWaiting() && reads) {
            request.replyTo().tell(Answer.unavailable(String.valueOf(faults.cause())));
        } else if (!Callers.fits(request, held.stream())) {
            request.replyTo().tell(Answer.TOO_MANY_WAITING);
        } else {
            held.add(request);
            load().skipQueue();
        }
    }

    private LoadQueue.Place load() {
        if (loading == null) {
            loading = services.loads().join();
            timers.cancelAll();
            getContext()
                    .pipeToSelf(
                            loading.turn().thenCompose(_ -> SessionLoader.load(id, services)),
                            (session, failure) ->
                                    new SessionProtocol.Loaded(session == null ? null : session.orElse(null), failure));
        }
        return loading;
    }

    private void leaveQueue() {
        if (loading != null) {
            loading.leave();
            loading = null;
        }
    }

    private Behavior<Command> loaded(SessionProtocol.Loaded result) {
        if (loading != null) {
            loading.loaded();
        }
        List<SessionProtocol.Request> requests = List.copyOf(held);
        held.clear();
        Throwable failure = result.failure() == null ? null : Failures.cause(result.failure());
        if (result.session() != null) {
            try {
                running = new RunningSession(getContext(), timers, services, result.session(), faults);
            } catch (RuntimeException fault) {
                result.session().close();
                failure = fault;
            }
        }
        RunningSession session = running;
        if (session != null) {
            return run(session, () -> session.start(requests), false);
        }
        leaveQueue();
        Answer answer = failure == null ? new Answer(Verdict.UNKNOWN_SESSION, "") : refusal(failure);
        if (answer.verdict() == Verdict.UNAVAILABLE) {
            retryLater();
        } else {
            faults.clear();
            goIdle();
        }
        for (SessionProtocol.Request request : requests) {
            request.replyTo().tell(answer);
        }
        return this;
    }

    private Answer refusal(Throwable loadFailure) {
        if (loadFailure instanceof BadInputException) {
            return new Answer(Verdict.CONFLICT, Failures.message(loadFailure));
        } else if (loadFailure instanceof StoreUnavailableException) {
            return Answer.unavailable(Failures.message(loadFailure));
        }
        String cause = describe(loadFailure);
        faults.add(cause, FaultBackoff.ANY_EPOCH);
        return Answer.unavailable(cause);
    }

    private void retryLater() {
        timers.cancelAll();
        timers.startSingleTimer(Alarm.RETRY, services.settings().storeRetry());
    }

    private void goIdle() {
        timers.cancelAll();
        timers.startSingleTimer(Alarm.IDLE, IDLE_LIFE);
    }

    private Behavior<Command> release() {
        held.forEach(request -> request.replyTo().tell(Answer.MOVING));
        held.clear();
        leaveQueue();
        if (running != null) {
            RunningSession closing = running;
            running = null;
            closing.close();
        }
        return this;
    }
}
