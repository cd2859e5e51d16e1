package dev.isobar.backtest;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.backtest.engine.Skill;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The weather model beside the market, each judged on the same events at the same moments. */
public record Scores(List<Skill> samples) {
    private static final int BINS = 10;

    /** Mean Brier scores. {@code hoursAhead} is null for all lead times together. */
    record Row(@Nullable Integer hoursAhead, int samples, double model, double corrected, double market) {}

    /** From the longest lead to the shortest, and then all together. */
    List<Row> rows() {
        Stream<Row> byLead = samples.stream()
                .map(Skill::hoursAhead)
                .distinct()
                .sorted(Comparator.reverseOrder())
                .map(hours -> row(
                        hours,
                        samples.stream()
                                .filter(sample -> sample.hoursAhead() == hours)
                                .toList()));
        return samples.isEmpty()
                ? List.of()
                : Stream.concat(byLead, Stream.of(row(null, samples))).toList();
    }

    boolean isCorrected() {
        return samples.stream().anyMatch(sample -> !sample.corrected().equals(sample.model()));
    }

    private static Row row(@Nullable Integer hoursAhead, List<Skill> group) {
        return new Row(
                hoursAhead,
                group.size(),
                brier(group, Skill::model),
                brier(group, Skill::corrected),
                brier(group, Skill::market));
    }

    private static double brier(List<Skill> group, Function<Skill, List<Double>> side) {
        return group.stream()
                .mapToDouble(sample -> sample.brier(side.apply(sample)))
                .average()
                .orElseThrow();
    }

    ArrayNode toJson() {
        ArrayNode json = ResultJson.array();
        boolean corrected = isCorrected();
        rows().forEach(row -> json.addObject()
                .put("hoursAhead", row.hoursAhead())
                .put("samples", row.samples())
                .put("modelBrier", BacktestResult.rounded(row.model()))
                .put("correctedBrier", corrected ? BacktestResult.rounded(row.corrected()) : null)
                .put("marketBrier", BacktestResult.rounded(row.market())));
        return json;
    }

    /** For each lead time, and for all: in each tenth of probability, what was said on average and how often it happened. */
    ArrayNode calibrationJson() {
        ArrayNode json = ResultJson.array();
        for (Row row : rows()) {
            List<Skill> group = samples.stream()
                    .filter(sample -> row.hoursAhead() == null || sample.hoursAhead() == row.hoursAhead())
                    .toList();
            ObjectNode lead = json.addObject().put("hoursAhead", row.hoursAhead());
            calibrate(lead.putArray("model"), group, Skill::corrected);
            calibrate(lead.putArray("market"), group, Skill::market);
        }
        return json;
    }

    private static void calibrate(ArrayNode json, List<Skill> group, Function<Skill, List<Double>> side) {
        double[] said = new double[BINS];
        int[] happened = new int[BINS];
        int[] count = new int[BINS];
        for (Skill sample : group) {
            List<Double> probabilities = side.apply(sample);
            for (int i = 0; i < probabilities.size(); i++) {
                int bin = Math.min(BINS - 1, (int) (probabilities.get(i) * BINS));
                said[bin] += probabilities.get(i);
                happened[bin] += i == sample.winner() ? 1 : 0;
                count[bin]++;
            }
        }
        IntStream.range(0, BINS)
                .filter(bin -> count[bin] > 0)
                .forEach(bin -> json.addObject()
                        .put("said", BacktestResult.rounded(said[bin] / count[bin]))
                        .put("happened", BacktestResult.rounded((double) happened[bin] / count[bin]))
                        .put("count", count[bin]));
    }
}
