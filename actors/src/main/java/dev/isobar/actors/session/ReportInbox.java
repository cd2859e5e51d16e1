package dev.isobar.actors.session;

import dev.isobar.core.gateway.VenueReport;
import java.util.ArrayList;
import java.util.List;

/**
 * Where a gateway leaves a live session's reports. They share one wake-up, since on a busy node each message costs the
 * session a turn in the queue, and a backlog of them would keep it from its commits and its ticks. Thread-safe.
 */
final class ReportInbox {
    private final Runnable wake;
    private List<VenueReport> reports = new ArrayList<>(0);

    /** {@code wake} is run when there are reports, and not again until the next {@link #drain}. */
    ReportInbox(Runnable wake) {
        this.wake = wake;
    }

    synchronized void offer(List<VenueReport> batch) {
        boolean wasEmpty = reports.isEmpty();
        if (reports.addAll(batch) && wasEmpty) {
            wake.run();
        }
    }

    /** In the order in which they came. None is dropped, and no batch is split. */
    synchronized List<VenueReport> drain() {
        List<VenueReport> all = reports;
        reports = new ArrayList<>(0);
        return all;
    }
}
