package dev.isobar.api.schedules;

import dev.isobar.actors.SessionSpec;
import dev.isobar.api.sessions.SessionRequest;
import dev.isobar.core.risk.Limits;
import dev.isobar.feeds.polymarket.gamma.EventSlugs;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;

/**
 * What to run on each day's event. It is stored as JSON, so its components' names are a format.
 *
 * @param daysAhead how many days before an event's own its session may start
 */
public record Schedule(
        String id,
        String strategy,
        SessionSpec.Mode mode,
        List<String> cities,
        int daysAhead,
        String configJson,
        BigDecimal cash,
        Limits limits) {

    /**
     * The id follows from the event, so however often and from however many nodes it is started, there is one session.
     * Users' own ids cannot have a tilde.
     */
    SessionRequest sessionFor(String city, LocalDate date) {
        String slug = EventSlugs.of(city, date);
        return new SessionRequest(id + "~" + city + "~" + date, strategy, mode, slug, configJson, cash, limits, null);
    }
}
