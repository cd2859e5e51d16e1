package dev.isobar.actors.session;

import static java.util.Objects.requireNonNull;

import dev.isobar.actors.Failures;
import dev.isobar.actors.Json;
import dev.isobar.actors.SessionSpec;
import dev.isobar.actors.feed.Inbox;
import dev.isobar.actors.session.SessionProtocol.Alarm;
import dev.isobar.actors.session.SessionProtocol.Answer;
import dev.isobar.actors.session.SessionProtocol.Command;
import dev.isobar.actors.store.CapReachedException;
import dev.isobar.actors.store.Commit;
import dev.isobar.actors.store.SessionStore;
import dev.isobar.actors.store.WriteRefusedException;
import dev.isobar.actors.threads.CpuShare;
import dev.isobar.core.gateway.LiveBroker;
import dev.isobar.core.gateway.VenueCommand;
import dev.isobar.core.gateway.VenueReport;
import dev.isobar.core.prediction.PredictionDesk;
import dev.isobar.core.session.Input;
import dev.isobar.core.session.Scheduled;
import dev.isobar.core.session.SessionEvent;
import dev.isobar.core.session.SessionRules;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.TimerScheduler;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Steps a claimed session and commits what it does. Write first, act after:
 *
 * <ul>
 *   <li>After a step that trades or changes status, the session takes no more news until that step is durable. The inbox
 *       conflates meanwhile.
 *   <li>A quiet step is committed within the checkpoint interval, and holds nothing up.
 *   <li>One commit is under way at a time. One that fails in an outage is repeated unchanged, and the session waits. One
 *       that the store can never take is dropped with this copy of the session, and another copy is loaded.
 *   <li>A live order leaves only once the commit that stored it has succeeded, at this owner's epoch.
 * </ul>
 */
final class RunningSession {
    enum Next {
        GO_ON,
        /** The session is finished, or no longer ours. */
        IDLE,
        /** This copy is to be dropped, and another loaded from the last commit when its {@link FaultBackoff} allows. */
        RELOAD,
        STOP
    }

    private static final Logger LOG = LoggerFactory.getLogger(RunningSession.class);
    private static final List<Input> SAVE = List.of(new Input.Save());
    private static final long MAX_SLEEP_MS = 3_600_000;
    private static final String REVIEW_TIMER = "review";

    /** If a commit fails this often while other sessions' succeed, the fault is in the commit, not the store. */
    private static final int MAX_LONE_FAILURES = 3;

    private final ActorContext<Command> context;
    private final TimerScheduler<Command> timers;
    private final SessionServices services;
    private final HostedSession session;
    private final Inbox inbox;
    private final SessionFeeds feeds;
    private final Callers callers = new Callers();
    private final Requests requests;
    private final SessionReporter reporter;
    private final FaultBackoff faults;
    private final BlockedReason blockedReason;
    private final ReportInbox reports;
    private final Outbox outbox;
    private final AsyncRequests asyncRequests;
    private final CpuShare cpuShare;
    private final SignalIntake signals;

    /** Null unless the session is a portfolio. */
    private final @Nullable EventAdmission admission;

    private final List<Input> replies = new ArrayList<>(0);

    private @Nullable Commit writing;
    private boolean writingUrgent;
    private @Nullable String storeFailure;
    private int loneFailures;

    private boolean dirty;
    private boolean checkpointDue;
    private boolean handingOver;
    private long alarmAtMs = Scheduled.NEVER;

    RunningSession(
            ActorContext<Command> context,
            TimerScheduler<Command> timers,
            SessionServices services,
            HostedSession session,
            FaultBackoff faults) {
        ActorRef<Command> self = context.getSelf();
        this.context = context;
        this.timers = timers;
        this.services = services;
        this.session = session;
        this.inbox = new Inbox(() -> self.tell(Alarm.NEWS));
        this.feeds = new SessionFeeds(services.feeds(), inbox);
        this.reporter = new SessionReporter(session, services.monitor());
        this.faults = faults;
        this.blockedReason =
                new BlockedReason(session, faults, reporter, services.settings().storeRetry());
        LiveBroker live = session.engine().desk().liveBroker();
        this.reports = new ReportInbox(() -> self.tell(new SessionProtocol.Reported(session.epoch())));
        this.outbox = new Outbox(services.venues(), live == null ? null : live.link(), reports::offer);
        this.asyncRequests = new AsyncRequests(context, services, session, inbox);
        this.cpuShare = new CpuShare(services.settings().cpu(), services.heavyPermits(), System.nanoTime());
        this.admission = session.spec().subject() instanceof SessionSpec.Portfolio portfolio
                ? new EventAdmission(
                        (PredictionDesk) session.engine().desk(),
                        portfolio.selection().max(),
                        asyncRequests::findEvents)
                : null;
        this.signals = new SignalIntake(
                session, services.settings().signals(), services.monitor().metrics(), asyncRequests::findSignalIds);
        this.requests = new Requests(
                context,
                services,
                session,
                () -> inbox.isQuiet() && replies.isEmpty() && (admission == null || admission.isIdle()),
                callers,
                signals,
                input -> step(List.of(input)));
    }

    Next start(List<SessionProtocol.Request> waiting) {
        step(session.firstInputs());
        waiting.forEach(this::on);
        checkpointDue = true;
        reviewLater();
        commitIfNeeded();
        return Next.GO_ON;
    }

    Next on(Command command) {
        switch (command) {
            case Alarm alarm -> onAlarm(alarm);
            case SessionProtocol.Request request -> requests.accept(request, storeFailure);
            case SessionProtocol.ReloadPrepared prepared -> requests.reload(prepared);
            case SessionProtocol.Fetched fetched -> {
                if (fetched.epoch() == session.epoch()) {
                    replies.add(new Input.Replied(fetched.reply()));
                    takeNews();
                }
            }
            case SessionProtocol.Reported reported -> {
                if (reported.epoch() == session.epoch()) {
                    List<VenueReport> arrived = reports.drain();
                    blockedReason.observe(arrived);
                    arrived.forEach(report -> replies.add(new Input.Reported(report)));
                    takeNews();
                }
            }
            case SessionProtocol.EventsFound found -> {
                if (found.epoch() == session.epoch() && admission != null) {
                    admission.answered(found.slugs());
                }
            }
            case SessionProtocol.SignalIdsFound found -> {
                if (found.epoch() == session.epoch()) {
                    signals.answered(found.ids());
                }
            }
            case SessionProtocol.Committed committed -> {
                return committed.commit().epoch() == session.epoch() ? committed(committed) : Next.GO_ON;
            }
            case SessionProtocol.HandOver _ -> {
                handingOver = true;
                if (storeFailure != null) {
                    return Next.STOP;
                }
            }
            case SessionProtocol.Wake _, SessionProtocol.WakeLive _, SessionProtocol.Loaded _ -> {}
        }
        commitIfNeeded();
        return Next.GO_ON;
    }

    private void onAlarm(Alarm alarm) {
        switch (alarm) {
            case NEWS -> takeNews();
            case DUE -> {
                alarmAtMs = Scheduled.NEVER;
                takeNews();
            }
            case CHECKPOINT -> checkpointDue = true;
            case RESTART -> {
                replies.add(new Input.Start());
                takeNews();
            }
            case RETRY -> {
                loneFailures += services.store().commitFailure() == null ? 1 : 0;
                write(requireNonNull(writing));
            }
            case IDLE -> reviewLater();
        }
    }

    /** The alarm does nothing itself. Like any message, it leads to a commit if the {@link BlockedReason} has changed. */
    private void reviewLater() {
        if (blockedReason.needsReview()) {
            timers.startSingleTimer(
                    REVIEW_TIMER, Alarm.IDLE, services.settings().storeRetry());
        }
    }

    /** Whether a live session has yet to hear from its venue, and has not waited long. Its alarm ends that wait. */
    boolean expectsVenue() {
        return blockedReason.expectsVenue();
    }

    private boolean isHeldUp() {
        return session.isUrgent() || writingUrgent || storeFailure != null || handingOver;
    }

    private void takeNews() {
        if (isHeldUp()) {
            return;
        }
        Duration delay = cpuShare.runOrDelay(System.nanoTime(), session.engine().cpuNanos(), this::stepOnNews);
        if (delay != null) {
            timers.startSingleTimer(Alarm.NEWS, delay);
        }
    }

    private void stepOnNews() {
        List<Input.News> news = inbox.drain(services.monitor().metrics());
        List<? extends Input> inputs = admission == null ? news : admission.admit(news);
        if (!replies.isEmpty()) {
            inputs = Stream.concat(inputs.stream(), replies.stream()).toList();
            replies.clear();
        }
        if (signals.isReady()) {
            inputs = Stream.concat(
                            inputs.stream(), signals.admit(services.clock().millis()).stream())
                    .toList();
        }
        step(inputs);
    }

    private void step(List<? extends Input> inputs) {
        if (!dirty) {
            dirty = true;
            timers.startSingleTimer(Alarm.CHECKPOINT, checkpointDelay());
        }
        long nowMs = services.clock().millis();
        boolean halted = services.killSwitch().isOn();
        List<? extends Input> all = halted == session.engine().isHalted()
                ? inputs
                : Stream.concat(Stream.of(new Input.Halt(halted)), inputs.stream())
                        .toList();
        reporter.step(() -> session.step(nowMs, all)).forEach(this::react);
        feeds.follow(session.spec(), session.engine().desk().subscriptions());
        if (!isHeldUp()) {
            asyncRequests.sendFetches();
        }
        long dueMs = session.engine().nextDueMs();
        if (dueMs != alarmAtMs && dueMs != Scheduled.NEVER) {
            alarmAtMs = dueMs;
            timers.startSingleTimer(Alarm.DUE, Duration.ofMillis(Math.clamp(dueMs - nowMs, 1, MAX_SLEEP_MS)));
        }
    }

    /** One frame wakes all the sessions of an event. If they also checkpointed together, the next frame would wait for them. */
    private Duration checkpointDelay() {
        long intervalNanos = services.settings().checkpointInterval().toNanos();
        return Duration.ofNanos(
                (long) (intervalNanos * ThreadLocalRandom.current().nextDouble(0.75, 1)));
    }

    private void react(SessionEvent event) {
        if (admission != null) {
            admission.observe(event);
        }
        if (event instanceof SessionEvent.Crashed(String reason, int crashesInARow)) {
            LOG.warn(
                    "Session {} crashed, {} in a row: {}",
                    session.spec().id(),
                    crashesInARow,
                    Json.write(reason.lines().findFirst().orElse("")));
            timers.startSingleTimer(
                    Alarm.RESTART,
                    services.settings()
                            .restartBackoff()
                            .multipliedBy(1L << Math.min(crashesInARow - 1, SessionRules.MAX_CRASHES_IN_A_ROW)));
        } else if (event instanceof SessionEvent.FetchRequested fetch) {
            asyncRequests.holdFetch(fetch);
        } else if (event instanceof SessionEvent.FetchAborted(long requestId)) {
            asyncRequests.abortFetch(requestId);
        } else if (event instanceof SessionEvent.Commanded(VenueCommand command)) {
            outbox.hold(command);
        } else if (event instanceof SessionEvent.PastErrorsRequested request) {
            asyncRequests.readPastErrors(request);
        } else if (event instanceof SessionEvent.PastRequested request) {
            // The crash before this restart was committed, and all that the session had seen with it.
            asyncRequests.readPast(request, session.lastStep() + (writing == null ? 1 : 0));
        } else if (event instanceof SessionEvent.CandlesRequested request) {
            asyncRequests.readCandles(request);
        } else {
            requests.observe(event);
            if (event instanceof SessionEvent.ReloadRefused && session.engine().awaitsStart()) {
                // The restart of a crashed strategy is passed over while a reload is tried.
                timers.startSingleTimer(Alarm.RESTART, services.settings().restartBackoff());
            }
        }
    }

    private void admitEvents() {
        if (admission != null && !isHeldUp()) {
            admission.review(session.engine().lifecycle().endsAs() == null);
            if (admission.hasDecided()) {
                takeNews();
            }
        }
    }

    private void commitIfNeeded() {
        admitEvents();
        if (signals.isReady()) {
            takeNews();
        }
        if (writing != null
                || !(session.isUrgent()
                        || checkpointDue
                        || handingOver
                        || callers.anyAnswerable()
                        || blockedReason.hasChanged())) {
            return;
        }
        step(SAVE);
        timers.cancel(Alarm.CHECKPOINT);
        dirty = false;
        checkpointDue = false;
        writingUrgent = session.isUrgent();
        callers.settle();
        outbox.commitBegins();
        Commit commit = session.takeCommit(
                handingOver ? SessionStore.NOBODY : services.owner(),
                inbox.health(),
                services.clock().millis());
        write(reporter.addAlertsTo(blockedReason.addTo(commit)));
    }

    private void write(Commit commit) {
        writing = commit;
        context.pipeToSelf(
                services.store().commit(commit),
                (stored, failure) -> new SessionProtocol.Committed(commit, Boolean.TRUE.equals(stored), failure));
    }

    private Next committed(SessionProtocol.Committed result) {
        Commit commit = result.commit();
        Throwable failure = result.failure() == null ? null : Failures.cause(result.failure());
        if (failure instanceof WriteRefusedException && failure.getCause() instanceof CapReachedException cap) {
            // The store still has the session as failed. The verdict is that of a start which cannot be carried out.
            callers.refuseAll(new Answer(SessionProtocol.Verdict.STRATEGY_FAILED, Failures.message(cap)));
            return handingOver ? Next.STOP : Next.IDLE;
        }
        if (failure instanceof WriteRefusedException || (failure != null && loneFailures >= MAX_LONE_FAILURES)) {
            LOG.error("Session {} goes back to its last commit", commit.sessionId(), failure);
            return drop(Failures.message(failure));
        }
        if (failure != null) {
            storeFailure = Failures.message(failure);
            callers.refuseAll(Answer.unavailable(storeFailure));
            timers.startSingleTimer(Alarm.RETRY, services.settings().storeRetry());
            return handingOver ? Next.STOP : Next.GO_ON;
        }
        if (!result.stored()) {
            LOG.warn(
                    "Session {} has a newer owner than epoch {}; this copy stops, and what it had not committed is dropped",
                    commit.sessionId(),
                    commit.epoch());
            return handingOver ? Next.STOP : Next.IDLE;
        }
        boolean wasHeldUp = isHeldUp();
        writing = null;
        writingUrgent = false;
        storeFailure = null;
        loneFailures = 0;
        session.committed(commit);
        signals.committed(commit);
        callers.sendSettled();
        reporter.committed(commit);
        blockedReason.committed(commit);
        outbox.commitSucceeded();
        if (commit.owner().equals(SessionStore.NOBODY)) {
            return Next.STOP;
        }
        if (!commit.active() && !handingOver && !session.isUrgent() && callers.isEmpty() && !requests.isReloading()) {
            return Next.IDLE;
        }
        if (wasHeldUp && !isHeldUp()) {
            asyncRequests.sendFetches();
            if (!inbox.isQuiet()
                    || !replies.isEmpty()
                    || alarmAtMs != session.engine().nextDueMs()) {
                takeNews();
            }
        }
        commitIfNeeded();
        return Next.GO_ON;
    }

    /** Gives this copy up, with all that it has not committed. */
    Next drop(String cause) {
        callers.refuseAll(Answer.unavailable(cause));
        faults.add(cause, session.epoch());
        return handingOver ? Next.STOP : Next.RELOAD;
    }

    void close() {
        callers.refuseAll(Answer.MOVING);
        feeds.leaveAll();
        outbox.close();
        session.close();
    }
}
