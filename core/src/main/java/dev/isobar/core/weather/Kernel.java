package dev.isobar.core.weather;

/** One forecast value, dressed as a normal distribution with a share of the total weight. */
record Kernel(double centre, double sigma, double weight) {
    /** The weighted probability of a value below {@code x}. Abramowitz and Stegun 7.1.26, good to 1.5e-7. */
    double massBelow(double x) {
        double z = Math.abs(x - centre) / (sigma * Math.sqrt(2));
        double t = 1 / (1 + 0.3275911 * z);
        double series =
                t * (0.254829592 + t * (-0.284496736 + t * (1.421413741 + t * (-1.453152027 + t * 1.061405429))));
        // StrictMath, so that a backtest gives the same bytes on every machine.
        double tail = series * StrictMath.exp(-z * z) / 2;
        return weight * (x < centre ? tail : 1 - tail);
    }
}
