package dev.isobar.feeds.polymarket.gamma;

import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

public final class EventSlugs {
    private static final DateTimeFormatter DATE = DateTimeFormatter.ofPattern("MMMM-d-uuuu", Locale.ENGLISH);

    private EventSlugs() {}

    /** {@code date} is the station's local one. */
    public static String of(String city, LocalDate date) {
        return "highest-temperature-in-" + city + "-on-" + DATE.format(date).toLowerCase(Locale.ROOT);
    }
}
