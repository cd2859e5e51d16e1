package dev.isobar.feeds.prices;

import java.util.Set;
import java.util.function.Supplier;

/**
 * A file that has been recognised, and closed again until its turn comes.
 *
 * @param earliestMs no price of it is older
 * @param candleMs the length of its candles, or zero for ticks
 */
record PriceSeries(PriceFile file, Set<String> instruments, long earliestMs, long candleMs, Supplier<PriceRows> rows) {}
