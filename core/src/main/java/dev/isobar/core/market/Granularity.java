package dev.isobar.core.market;

import java.time.Duration;
import java.time.LocalDate;
import java.util.Optional;
import java.util.stream.Stream;

/** A candle's length, by OANDA's names. Periods are aligned in UTC, and a week begins on Monday. */
public enum Granularity {
    S5(5),
    S10(10),
    S15(15),
    S30(30),
    M1(60),
    M2(120),
    M4(240),
    M5(300),
    M10(600),
    M15(900),
    M30(1_800),
    H1(3_600),
    H2(7_200),
    H3(10_800),
    H4(14_400),
    H6(21_600),
    H8(28_800),
    H12(43_200),
    D(86_400),
    W(604_800),
    M(2_592_000);

    private static final long FIRST_MONDAY_MS = Duration.ofDays(4).toMillis();

    private final long lengthMs;

    Granularity(int seconds) {
        this.lengthMs = seconds * 1000L;
    }

    public static Optional<Granularity> named(String name) {
        return Stream.of(values()).filter(known -> known.name().equals(name)).findFirst();
    }

    /** A month counts as 30 days. */
    public long lengthMs() {
        return lengthMs;
    }

    /** The start of the period that holds a time. */
    public long startOf(long timeMs) {
        return switch (this) {
            case M -> dateOf(timeMs).withDayOfMonth(1).toEpochDay() * D.lengthMs;
            case W -> timeMs - Math.floorMod(timeMs - FIRST_MONDAY_MS, lengthMs);
            default -> timeMs - Math.floorMod(timeMs, lengthMs);
        };
    }

    /** The end of a candle that starts at a time, which need not be aligned. */
    public long endOf(long startMs) {
        // A month may start on the evening before its first day.
        return startMs + (this == M ? dateOf(startMs + D.lengthMs).lengthOfMonth() * D.lengthMs : lengthMs);
    }

    private static LocalDate dateOf(long timeMs) {
        return LocalDate.ofEpochDay(Math.floorDiv(timeMs, D.lengthMs));
    }
}
