package dev.isobar.core.fx;

import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;

/** How much wider than usual spreads are at each time of the week. */
final class TradingHours {
    private static final ZoneId LONDON = ZoneId.of("Europe/London");
    private static final ZoneId NEW_YORK = ZoneId.of("America/New_York");
    private static final ZoneId TOKYO = ZoneId.of("Asia/Tokyo");

    private TradingHours() {}

    static double spreadFactor(long timeMs) {
        Instant time = Instant.ofEpochMilli(timeMs);
        DayOfWeek day = time.atOffset(ZoneOffset.UTC).getDayOfWeek();
        if (day == DayOfWeek.SATURDAY || day == DayOfWeek.SUNDAY) {
            return 3;
        }
        long london = minutesSince(LocalTime.of(8, 0), LONDON, time);
        long newYork = minutesSince(LocalTime.of(9, 30), NEW_YORK, time);
        long sinceAnOpening = Math.min(london, newYork);
        if (sinceAnOpening < 15) {
            return sinceAnOpening < 5 ? 1.8 : 1.3;
        }
        boolean newYorkIsOpen = newYork < 6 * 60 + 30;
        if (london < 8 * 60 + 30) {
            return newYorkIsOpen ? 0.9 : 1;
        } else if (newYorkIsOpen) {
            return 1.05;
        }
        return minutesSince(LocalTime.of(9, 0), TOKYO, time) < 6 * 60 ? 1.4 : 1.5;
    }

    private static long minutesSince(LocalTime opening, ZoneId zone, Instant time) {
        return Math.floorMod(LocalTime.ofInstant(time, zone).toSecondOfDay() - opening.toSecondOfDay(), 86_400) / 60;
    }
}
