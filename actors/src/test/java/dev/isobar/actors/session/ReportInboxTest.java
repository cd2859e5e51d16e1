package dev.isobar.actors.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isobar.core.gateway.VenueReport;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class ReportInboxTest {
    @Test
    void reportsKeepTheirOrderAndShareOneWakeUp() {
        AtomicInteger wakeUps = new AtomicInteger();
        ReportInbox inbox = new ReportInbox(wakeUps::incrementAndGet);
        VenueReport first = new VenueReport.CaughtUp("1", false);
        VenueReport second = new VenueReport.CaughtUp("2", true);

        inbox.offer(List.of(first));
        inbox.offer(List.of(second, second));
        assertThat(wakeUps).hasValue(1);
        assertThat(inbox.drain()).containsExactly(first, second, second);

        inbox.offer(List.of(first));
        assertThat(wakeUps).hasValue(2);
        assertThat(inbox.drain()).containsExactly(first);
    }
}
