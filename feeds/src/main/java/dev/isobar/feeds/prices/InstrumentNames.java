package dev.isobar.feeds.prices;

import dev.isobar.core.market.Instruments;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Finds an instrument however it is spelt: {@code EURUSD}, {@code eur_usd}, {@code EUR/USD}, {@code usdjpy-ticks}. */
public final class InstrumentNames {
    private static final String CURRENCY =
            "(USD|EUR|GBP|JPY|CHF|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|TRY|ZAR|MXN|SGD|HKD|CNH|CNY|THB|INR|ILS|RUB|RON|SAR|BRL|KRW|TWD|XAU|XAG|XPT|XPD|BTC|ETH)";
    private static final Pattern PAIR = Pattern.compile("(?<![A-Z])" + CURRENCY + "[-_/. ]?" + CURRENCY);

    private InstrumentNames() {}

    /** Empty unless the text names exactly one pair. */
    public static Optional<String> in(String text) {
        List<String> pairs = all(text);
        return pairs.size() == 1 ? Optional.of(pairs.getFirst()) : Optional.empty();
    }

    /** A text that is an instrument and nothing else. It may be one that is no currency pair, such as {@code DE30_EUR}. */
    public static Optional<String> of(String text) {
        String upper = text.strip().toUpperCase(Locale.ROOT);
        return Instruments.isName(upper) ? Optional.of(upper) : in(upper);
    }

    /** Goes by the nearest part of the path that names any. */
    static Optional<String> inPath(PriceFile file) {
        return file.names().stream()
                .filter(name -> !all(name).isEmpty())
                .findFirst()
                .flatMap(InstrumentNames::in);
    }

    private static List<String> all(String text) {
        return PAIR.matcher(text.toUpperCase(Locale.ROOT))
                .results()
                .filter(pair -> !pair.group(1).equals(pair.group(2)))
                .map(pair -> pair.group(1) + "_" + pair.group(2))
                .distinct()
                .toList();
    }
}
