package dev.isobar.actors.session;

import dev.isobar.actors.store.Commit;
import dev.isobar.actors.store.Entry;
import dev.isobar.core.gateway.VenueReport;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Why a loaded session cannot trade, when its engine does not know: a recent {@linkplain FaultBackoff fault}, or a
 * venue that it cannot catch up with. Each change goes into the store with a commit.
 */
final class BlockedReason {
    /** In multiples of {@code store-retry}: how long catching up may take, with and without a complaint from the gateway. */
    private static final int GRACE_AFTER_WARNING = 2;

    private static final int GRACE = 30;

    /** In the same unit: how long the venue's first answer is expected at any moment. */
    private static final int FIRST_ANSWER = 5;

    private final HostedSession session;
    private final FaultBackoff faults;
    private final SessionReporter reporter;
    private final long unitNanos;
    private final long loadedAtNanos = System.nanoTime();
    private @Nullable String stored;
    private @Nullable String warning;
    private boolean answered;

    BlockedReason(HostedSession session, FaultBackoff faults, SessionReporter reporter, Duration storeRetry) {
        this.session = session;
        this.faults = faults;
        this.reporter = reporter;
        this.unitNanos = storeRetry.toNanos();
        this.stored = session.blockedReasonWhenClaimed();
    }

    void observe(List<VenueReport> reports) {
        for (VenueReport report : reports) {
            if (report instanceof VenueReport.Warning(String message)) {
                warning = message;
            }
            answered |= report instanceof VenueReport.Warning || report instanceof VenueReport.CaughtUp;
        }
    }

    boolean expectsVenue() {
        return isBehindVenue() && !answered && System.nanoTime() - loadedAtNanos < unitNanos * FIRST_ANSWER;
    }

    /** Whether time alone could change the cause. */
    boolean needsReview() {
        return faults.cause() != null || isBehindVenue();
    }

    boolean hasChanged() {
        return !Objects.equals(cause(), stored);
    }

    private boolean isBehindVenue() {
        return !session.engine().desk().isReconciled() && !session.engine().isFinished();
    }

    private @Nullable String cause() {
        if (!isBehindVenue()) {
            return session.engine().isFinished() ? null : faults.cause();
        }
        if (System.nanoTime() - loadedAtNanos < unitNanos * (warning == null ? GRACE : GRACE_AFTER_WARNING)) {
            return stored;
        }
        return "it has not caught up with its venue" + (warning == null ? "" : ". " + warning);
    }

    /** Adds a row if the reason has changed. A fill clears the reason, since it proves that the session trades again. An order does not. */
    Commit addTo(Commit commit) {
        String cause = stored != null && !isBehindVenue() && hasFill(commit) ? null : cause();
        if (Objects.equals(cause, stored)) {
            return commit;
        }
        if (cause != null && stored == null && isBehindVenue()) {
            reporter.raise(FaultBackoff.cannotTrade(commit.sessionId(), cause));
        }
        stored = cause;
        return commit.plus(List.of(new Entry.BlockedReasonRow(cause)));
    }

    void committed(Commit commit) {
        faults.committed(hasFill(commit));
    }

    private static boolean hasFill(Commit commit) {
        return commit.entries().stream().anyMatch(Entry.FillRow.class::isInstance);
    }
}
