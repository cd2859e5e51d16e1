package dev.isobar.core.market;

import dev.isobar.core.BadInputException;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** What follows from an instrument's name, such as {@code EUR_USD}: the base currency, then the quote currency. */
public final class Instruments {
    public static final String USD = "USD";
    public static final List<String> MAJORS =
            List.of("EUR_USD", "GBP_USD", "USD_JPY", "USD_CAD", "USD_CHF", "AUD_USD", "NZD_USD");

    /** Of two currencies, the market puts the earlier one first. All 28 pairs of these are traded. */
    private static final List<String> PRECEDENCE = List.of("EUR", "GBP", "AUD", "NZD", USD, "CAD", "CHF", "JPY");

    private static final Set<String> QUOTED_IN_HUNDREDTHS = Set.of("JPY", "HUF", "THB");
    private static final Pattern NAME = Pattern.compile("[A-Z0-9]{2,12}_[A-Z]{3}");

    private Instruments() {}

    public static boolean isName(String text) {
        return NAME.matcher(text).matches();
    }

    /** A currency's code as a user wrote it under {@code name}. Throws {@link BadInputException} if it is none. */
    public static String currency(String name, String code) {
        if (!code.matches("[A-Za-z]{3}")) {
            throw new BadInputException(name + " must be a currency's three letters, such as USD");
        }
        return code.toUpperCase(Locale.ROOT);
    }

    public static String quoteCurrency(String instrument) {
        return instrument.substring(instrument.length() - 3);
    }

    public static long pipNanos(String instrument) {
        // OANDA makes an exception of HKD_JPY.
        boolean coarse = (QUOTED_IN_HUNDREDTHS.contains(quoteCurrency(instrument)) && !instrument.equals("HKD_JPY"))
                || instrument.startsWith("XAU_");
        return Nanos.ONE / (coarse ? 100 : 10_000);
    }

    /** A tenth of a pip, the step in which prices are quoted. */
    public static long pointNanos(String instrument) {
        return pipNanos(instrument) / 10;
    }

    /** The traded pairs whose prices convert one currency to another: none, one, or two through the dollar. */
    public static List<String> conversionPairs(String from, String to) {
        if (from.equals(to)) {
            return List.of();
        }
        boolean direct = from.equals(USD) || to.equals(USD) || (PRECEDENCE.contains(from) && PRECEDENCE.contains(to));
        return direct ? List.of(pair(from, to)) : List.of(pair(from, USD), pair(USD, to));
    }

    private static String pair(String one, String other) {
        return rank(one) <= rank(other) ? one + "_" + other : other + "_" + one;
    }

    private static int rank(String currency) {
        return PRECEDENCE.contains(currency) ? PRECEDENCE.indexOf(currency) : PRECEDENCE.size();
    }
}
