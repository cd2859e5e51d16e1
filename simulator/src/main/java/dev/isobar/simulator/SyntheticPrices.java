package dev.isobar.simulator;

import dev.isobar.core.market.Instruments;
import dev.isobar.core.market.Nanos;
import dev.isobar.core.market.Quote;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Made-up prices of the seven majors and AUD_CAD. Each currency wanders against the dollar with a trend that comes and
 * goes, and the cross strays from its legs by far more than a real one does, so that the examples have something to trade.
 */
public final class SyntheticPrices {
    private static final List<Double> OPENING = List.of(1.10, 1.28, 150.0, 1.37, 0.89, 0.66, 0.61);
    private static final String CROSS = "AUD_CAD";

    private final SplittableRandom random;
    private final double[] mids =
            OPENING.stream().mapToDouble(Double::doubleValue).toArray();
    private final double[] trends = new double[mids.length];
    private double gap;

    public SyntheticPrices(long seed) {
        this.random = new SplittableRandom(seed);
    }

    /** Moves every price on by about a minute's worth. */
    public List<Quote> next(long timeMs) {
        List<Quote> quotes = new ArrayList<>();
        for (int pair = 0; pair < mids.length; pair++) {
            trends[pair] = 0.97 * trends[pair] + 2e-6 * random.nextGaussian();
            // The pull towards the opening price keeps a long run plausible.
            mids[pair] *= Math.exp(
                    trends[pair] + 1e-4 * random.nextGaussian() - 1e-4 * Math.log(mids[pair] / OPENING.get(pair)));
            quotes.add(quote(Instruments.MAJORS.get(pair), timeMs, mids[pair]));
        }
        gap = 0.8 * gap + 1.5e-4 * random.nextGaussian();
        quotes.add(quote(
                CROSS,
                timeMs,
                mids[Instruments.MAJORS.indexOf("AUD_USD")] * mids[Instruments.MAJORS.indexOf("USD_CAD")] * (1 + gap)));
        return quotes;
    }

    /** The spread is usually about a pip, and now and then several. */
    private Quote quote(String instrument, long timeMs, double mid) {
        long pointNanos = Instruments.pointNanos(instrument);
        long spreadPoints = random.nextInt(50) == 0 ? random.nextLong(25, 50) : random.nextLong(8, 18);
        long bidPoints = Math.round(mid * Nanos.ONE / (double) pointNanos) - spreadPoints / 2;
        return new Quote(instrument, timeMs, bidPoints * pointNanos, (bidPoints + spreadPoints) * pointNanos, true);
    }
}
