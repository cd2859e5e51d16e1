package dev.isobar.actors.session;

import dev.isobar.actors.Failures;
import dev.isobar.actors.session.SessionProtocol.Alarm;
import dev.isobar.actors.session.SessionProtocol.Answer;
import dev.isobar.actors.session.SessionProtocol.Command;
import dev.isobar.actors.session.SessionProtocol.Verdict;
import dev.isobar.actors.store.StoreUnavailableException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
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
 * <p>Its mailbox is bounded by construction: feeds leave one wake-up at most, each timer and write has one message, and
 * requests are limited where they enter the node.
 */
public final class SessionActor extends AbstractBehavior<Command> {
    private static final Logger LOG = LoggerFactory.getLogger(SessionActor.class);
    private static final Duration IDLE_LIFE = Duration.ofSeconds(5);

    private final String id;
    private final SessionServices services;
    private final TimerScheduler<Command> timers;
    private final Runnable passivate;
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
        rest();
    }

    /**
     * A fault in the actor itself drops whatever was not committed; the supervisor's next sweep loads the session again.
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
        return switch (session.on(command)) {
            case GO_ON -> this;
            case REST -> {
                release();
                rest();
                yield this;
            }
            case RELOAD -> {
                release();
                rest();
                timers.startSingleTimer(Alarm.RETRY, services.settings().storeRetry());
                yield this;
            }
            case STOP -> Behaviors.stopped();
        };
    }

    private Behavior<Command> whileDormant(Command command) {
        switch (command) {
            case SessionProtocol.Wake _ -> load();
            case SessionProtocol.Request request -> hold(request);
            case SessionProtocol.Loaded loaded -> {
                return loaded(loaded);
            }
            case SessionProtocol.HandOver _ -> {
                return Behaviors.stopped();
            }
            case Alarm.RETRY -> load();
            case Alarm.IDLE -> passivate.run();
            case SessionProtocol.ReloadPrepared late ->
                late.request().replyTo().tell(new Answer(Verdict.UNAVAILABLE, "the session is moving"));
            case SessionProtocol.Internal _ -> {}
        }
        return this;
    }

    private void hold(SessionProtocol.Request request) {
        if (held.size() == Callers.MAX_WAITING) {
            request.replyTo().tell(new Answer(Verdict.UNAVAILABLE, "too many requests are waiting for this session"));
        } else {
            held.add(request);
            load().jump();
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
        leaveQueue();
        List<SessionProtocol.Request> requests = List.copyOf(held);
        held.clear();
        if (result.session() != null) {
            running = new RunningSession(getContext(), timers, services, result.session());
            running.start(requests);
            return this;
        }
        Answer answer = new Answer(Verdict.UNKNOWN_SESSION, "");
        rest();
        if (result.failure() != null && Failures.cause(result.failure()) instanceof StoreUnavailableException outage) {
            answer = new Answer(Verdict.UNAVAILABLE, Failures.message(outage));
            timers.startSingleTimer(Alarm.RETRY, services.settings().storeRetry());
        } else if (result.failure() != null) {
            answer = new Answer(Verdict.CONFLICT, Failures.message(result.failure()));
            LOG.error("Session {} cannot be loaded: {}", id, answer.detail());
        }
        for (SessionProtocol.Request request : requests) {
            request.replyTo().tell(answer);
        }
        return this;
    }

    private void rest() {
        timers.cancelAll();
        timers.startSingleTimer(Alarm.IDLE, IDLE_LIFE);
    }

    private Behavior<Command> release() {
        held.forEach(request -> request.replyTo().tell(new Answer(Verdict.UNAVAILABLE, "the session is moving")));
        held.clear();
        leaveQueue();
        if (running != null) {
            running.close();
            running = null;
        }
        return this;
    }
}
