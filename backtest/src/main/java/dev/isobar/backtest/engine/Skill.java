package dev.isobar.backtest.engine;

import java.util.List;
import java.util.stream.IntStream;

/**
 * The model's and the market's probabilities for one event at one moment, with what happened.
 *
 * @param hoursAhead before the end of the event's local day
 * @param corrected the model's with its station bias removed; the same as {@code model} without that option
 * @param winner the index of the bracket that won
 */
public record Skill(int hoursAhead, List<Double> model, List<Double> corrected, List<Double> market, int winner) {
    /** Squared errors, summed over the brackets: 0 is perfect, and 2 is certain and wrong. */
    public double brier(List<Double> probabilities) {
        return IntStream.range(0, probabilities.size())
                .mapToDouble(i -> StrictMath.pow(probabilities.get(i) - (i == winner ? 1 : 0), 2))
                .sum();
    }
}
