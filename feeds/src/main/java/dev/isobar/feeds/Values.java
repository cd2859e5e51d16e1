package dev.isobar.feeds;

import dev.isobar.core.Micros;
import dev.isobar.core.Text;
import dev.isobar.core.market.FeeSchedule;
import dev.isobar.core.market.Nanos;
import dev.isobar.core.weather.TemperatureUnit;
import java.math.BigDecimal;

/** The ranges that numbers from outside must lie in. Each method throws {@link MalformedException} naming the field. */
public final class Values {
    private static final BigDecimal HUNDRED = BigDecimal.valueOf(100);
    private static final BigDecimal MAX_SHARES = BigDecimal.valueOf(1_000_000_000);
    private static final BigDecimal MAX_TIME_MS = BigDecimal.valueOf(253_402_300_799_999L);
    private static final BigDecimal MIN_TICK_CENTS = new BigDecimal("0.01");
    private static final BigDecimal MAX_TICK_CENTS = BigDecimal.valueOf(50);
    private static final BigDecimal MIN_RATE = new BigDecimal("0.000001");
    private static final int MAX_DIGITS = 100;
    private static final int EXCERPT_CHARS = 120;

    private Values() {}

    public static BigDecimal decimal(String name, String text) {
        try {
            if (text.length() <= MAX_DIGITS) {
                return new BigDecimal(text.strip());
            }
        } catch (NumberFormatException _) {
            // Reported below, like a text that is too long.
        }
        throw new MalformedException(name + " must be a number, not \"" + excerpt(text) + "\"");
    }

    public static BigDecimal within(String name, BigDecimal value, BigDecimal min, BigDecimal max) {
        if (value.compareTo(min) < 0 || value.compareTo(max) > 0) {
            throw new MalformedException(name + " must be from " + min + " to " + max + ", not " + value);
        }
        return value;
    }

    public static long centsToMicros(String name, BigDecimal cents) {
        return Micros.ofCents(within(name + " in cents", cents, BigDecimal.ZERO, HUNDRED));
    }

    public static long dollarsToMicros(String name, BigDecimal price) {
        return Micros.of(within(name, price, BigDecimal.ZERO, BigDecimal.ONE));
    }

    /** An exchange rate. */
    public static long priceNanos(String name, BigDecimal price) {
        return Nanos.of(within(name, price, MIN_RATE, Nanos.toDecimal(Nanos.MAX)));
    }

    public static long sharesToMicros(String name, BigDecimal shares) {
        return Micros.of(within(name, shares, BigDecimal.ZERO, MAX_SHARES));
    }

    public static long tickMicros(String name, BigDecimal cents) {
        return Micros.ofCents(within(name + " in cents", cents, MIN_TICK_CENTS, MAX_TICK_CENTS));
    }

    /** A tick as Polymarket gives it, in dollars. */
    public static long dollarTickMicros(String name, BigDecimal dollars) {
        return tickMicros(name, Micros.toCents(dollarsToMicros(name, dollars)));
    }

    public static long timeMs(String name, BigDecimal millis) {
        BigDecimal time = within(name, millis, BigDecimal.ZERO, MAX_TIME_MS);
        return time.compareTo(BigDecimal.ONE) < 0 ? 0 : time.longValue();
    }

    public static FeeSchedule fees(String name, BigDecimal rate, BigDecimal exponent) {
        long rateMicros = Micros.of(within(name, rate, BigDecimal.ZERO, BigDecimal.ONE));
        long power = Micros.of(within("the fee's exponent", exponent, BigDecimal.ZERO, BigDecimal.TEN));
        if (power % Micros.ONE != 0) {
            throw new MalformedException("the fee's exponent must be a whole number, not " + exponent);
        }
        return new FeeSchedule(Micros.toDecimal(rateMicros), (int) (power / Micros.ONE));
    }

    /** Wider than any air temperature on record. */
    public static boolean isAirTemperature(double degrees, TemperatureUnit unit) {
        return degrees >= unit.fromCelsius(-100) && degrees <= unit.fromCelsius(100);
    }

    /** Outside text made fit for a message: short, and on one line. */
    public static String excerpt(String text) {
        String head = text.length() > EXCERPT_CHARS ? Text.cut(text, EXCERPT_CHARS) + "…" : text;
        return head.replaceAll("\\p{Cc}", " ").strip();
    }
}
