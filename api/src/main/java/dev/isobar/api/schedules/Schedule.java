package dev.isobar.api.schedules;

import dev.isobar.actors.session.SessionSpec;
import dev.isobar.api.sessions.SessionRequest;
import dev.isobar.core.risk.Limits;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;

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
    private static final DateTimeFormatter SLUG_DATE = DateTimeFormatter.ofPattern("MMMM-d-uuuu", Locale.ENGLISH);

    /**
     * The id follows from the event, so however often and from however many nodes it is started, there is one session.
     * Users' own ids cannot have a tilde.
     */
    SessionRequest sessionFor(String city, LocalDate date) {
        String slug = "highest-temperature-in-" + city + "-on-"
                + SLUG_DATE.format(date).toLowerCase(Locale.ROOT);
        return new SessionRequest(id + "~" + city + "~" + date, strategy, mode, slug, configJson, cash, limits, null);
    }
}
