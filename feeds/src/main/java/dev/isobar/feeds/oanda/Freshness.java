package dev.isobar.feeds.oanda;

import dev.isobar.core.market.Quote;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** Marks a price as not tradeable once it has not changed for too long, whatever else the stream sends. Not thread-safe. */
final class Freshness {
    private record Seen(Quote quote, long atNanos, boolean stale) {
        Quote shown() {
            return stale ? quote.untradeable() : quote;
        }
    }

    private final long maxAgeNanos;
    private final Map<String, Seen> prices = new HashMap<>();

    Freshness(Duration maxAge) {
        this.maxAgeNanos = maxAge.toNanos();
    }

    /** Returns what subscribers must be told. A new connection repeats the last price, which does not make it fresh. */
    List<Quote> take(Quote quote, long nowNanos) {
        Seen before = prices.get(quote.instrument());
        long atNanos = before != null && before.quote().equals(quote) ? before.atNanos() : nowNanos;
        Seen after = new Seen(quote, atNanos, nowNanos - atNanos > maxAgeNanos);
        prices.put(quote.instrument(), after);
        return before != null && before.shown().equals(after.shown()) ? List.of() : List.of(after.shown());
    }

    /** Returns the prices that have just grown too old. */
    List<Quote> age(long nowNanos) {
        return markStale(seen -> nowNanos - seen.atNanos() > maxAgeNanos);
    }

    /** Returns those of the prices that were tradeable until now. */
    List<Quote> markStale(Set<String> instruments) {
        return markStale(seen -> instruments.contains(seen.quote().instrument()));
    }

    private List<Quote> markStale(Predicate<Seen> which) {
        List<Quote> stale = new ArrayList<>(0);
        prices.replaceAll((_, seen) -> {
            if (!seen.shown().tradeable() || !which.test(seen)) {
                return seen;
            }
            stale.add(seen.quote().untradeable());
            return new Seen(seen.quote(), seen.atNanos(), true);
        });
        return stale;
    }

    boolean hasTradeable() {
        return prices.values().stream().anyMatch(seen -> seen.shown().tradeable());
    }

    List<Quote> current() {
        return prices.values().stream()
                .map(Seen::shown)
                .sorted(Comparator.comparing(Quote::instrument))
                .toList();
    }

    void keepOnly(Set<String> instruments) {
        prices.keySet().retainAll(instruments);
    }
}
