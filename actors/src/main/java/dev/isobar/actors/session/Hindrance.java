package dev.isobar.actors.session;

import dev.isobar.actors.store.Commit;
import dev.isobar.actors.store.Entry;
import dev.isobar.core.gateway.VenueReport;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What keeps a loaded session from trading, where its engine cannot say: a recent {@linkplain Setbacks setback}, or a
 * venue that it cannot catch up with. Each change goes into the store with a commit.
 */
final class Hindrance {
    /** In multiples of {@code store-retry}: how long catching up may take, with and without a complaint from the gateway. */
    private static final int GRACE_AFTER_WARNING = 2;

    private static final int GRACE = 30;

    private final HostedSession session;
    private final Setbacks setbacks;
    private final SessionWatch watch;
    private final long unitNanos;
    private final long loadedAtNanos = System.nanoTime();
    private @Nullable String stored;
    private @Nullable String warning;

    Hindrance(HostedSession session, Setbacks setbacks, SessionWatch watch, Duration storeRetry) {
        this.session = session;
        this.setbacks = setbacks;
        this.watch = watch;
        this.unitNanos = storeRetry.toNanos();
        this.stored = session.hindranceWhenClaimed();
    }

    void observe(List<VenueReport> reports) {
        for (VenueReport report : reports) {
            if (report instanceof VenueReport.Warning(String message)) {
                warning = message;
            }
        }
    }

    /** Whether time alone could change the cause. */
    boolean needsReview() {
        return setbacks.cause() != null || isBehindVenue();
    }

    boolean hasChanged() {
        return !Objects.equals(cause(), stored);
    }

    private boolean isBehindVenue() {
        return !session.engine().desk().isReconciled() && !session.engine().isFinished();
    }

    private @Nullable String cause() {
        if (!isBehindVenue()) {
            return session.engine().isFinished() ? null : setbacks.cause();
        }
        if (System.nanoTime() - loadedAtNanos < unitNanos * (warning == null ? GRACE : GRACE_AFTER_WARNING)) {
            return stored;
        }
        return "it has not caught up with its venue" + (warning == null ? "" : ". " + warning);
    }

    /** A commit with a fill is itself the proof, if it is stored, that the session trades again. An order alone is not. */
    Commit addTo(Commit commit) {
        String cause = stored != null && !isBehindVenue() && hasFill(commit) ? null : cause();
        if (Objects.equals(cause, stored)) {
            return commit;
        }
        if (cause != null && stored == null && isBehindVenue()) {
            watch.raise(Setbacks.cannotTrade(commit.sessionId(), cause));
        }
        stored = cause;
        return commit.plus(List.of(new Entry.HindranceRow(cause)));
    }

    void committed(Commit commit) {
        setbacks.committed(hasFill(commit));
    }

    private static boolean hasFill(Commit commit) {
        return commit.entries().stream().anyMatch(Entry.FillRow.class::isInstance);
    }
}
