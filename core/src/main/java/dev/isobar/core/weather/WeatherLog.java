package dev.isobar.core.weather;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The newest forecast of each model for one event, and the temperatures seen on its day. */
public final class WeatherLog {
    static final int MAX_MODELS = 64;

    /** Two logs that are given the same reports in the same order, and the same errors, agree whenever their revisions do. */
    public record Revision(long reports, boolean corrected) {}

    private final TemperatureQuestion question;
    private final Map<ForecastModel, List<Double>> forecasts = new HashMap<>();
    /** What each model is judged by: its mean as it stood when the day began, or else its first. */
    private final Map<ForecastModel, Double> judged = new LinkedHashMap<>();

    private final Readings readings = new Readings();

    /** Newest first. */
    private Map<ForecastModel, List<ForecastError>> pastErrors = Map.of();

    private long updatedAtMs;
    private long reports;

    public WeatherLog(TemperatureQuestion question) {
        this.question = question;
    }

    public void forecast(ForecastModel model, List<Double> extremes, long nowMs) {
        reports++;
        if (!extremes.isEmpty() && (forecasts.size() < MAX_MODELS || forecasts.containsKey(model))) {
            forecasts.put(model, extremes);
            if (nowMs <= question.dayStartMs() || !judged.containsKey(model)) {
                judged.put(
                        model,
                        extremes.stream()
                                .mapToDouble(Double::doubleValue)
                                .average()
                                .orElseThrow());
            }
            updatedAtMs = nowMs;
        }
    }

    /**
     * Returns whether the observation counts, which it does only within the event's local day. One that is
     * {@code correctable} replaces the last such one of its time, even if that was the day's high or low.
     */
    public boolean observe(long observedAtMs, double temperature, boolean correctable, long nowMs) {
        reports++;
        if (observedAtMs < question.dayStartMs() || observedAtMs >= question.dayEndMs()) {
            return false;
        }
        readings.add(observedAtMs, temperature, correctable);
        updatedAtMs = nowMs;
        return true;
    }

    /** Turns the bias correction on. An error counts only from the moment its day settled, whenever it is given. */
    public void learn(List<ForecastError> errors) {
        pastErrors = errors.stream()
                .filter(error -> error.date().isBefore(question.date()))
                .sorted(Comparator.comparing(ForecastError::date).reversed())
                .collect(Collectors.groupingBy(ForecastError::model));
    }

    public Revision revision() {
        return new Revision(reports, !pastErrors.isEmpty());
    }

    /** The outcome is taken as the middle of the winning bracket or, at an open end, the best that is known of it. */
    public List<ForecastError> errors(int winner, long settledAtMs) {
        Bracket won = question.brackets().get(winner);
        double known = IntStream.concat(
                        Stream.ofNullable(won.low()).mapToInt(low -> low),
                        Stream.ofNullable(won.high()).mapToInt(high -> high))
                .average()
                .orElse(Double.NaN);
        boolean open = won.low() == null || won.high() == null;
        Observations observed = readings.observed();
        double outcome = open
                        && observed != null
                        && won.contains(TemperatureUnit.roundToWhole(observed.extreme(question.measure())))
                ? observed.extreme(question.measure())
                : known;
        return Double.isNaN(outcome)
                ? List.of()
                : judged.entrySet().stream()
                        .map(forecast -> new ForecastError(
                                forecast.getKey(),
                                question.date(),
                                (forecast.getValue() - outcome)
                                        / question.unit().spanFromCelsius(1),
                                settledAtMs))
                        .toList();
    }

    /** The outlook from the wanted models alone, or null while none of them has a forecast. */
    public @Nullable Weather outlook(List<ForecastModel> wanted, WeatherParams params, long nowMs) {
        boolean dressed = params.model() == WeatherModelKind.DRESSED;
        Map<String, Double> models = new LinkedHashMap<>();
        List<Double> members = new ArrayList<>();
        for (ForecastModel model : wanted) {
            // The calibrated model shows the services' own values, and corrects them only for its probabilities.
            double bias = dressed
                    ? question.unit().spanFromCelsius(ForecastError.biasCelsius(recentErrors(model, nowMs)))
                    : 0;
            List<Double> extremes = forecasts.getOrDefault(model, List.of()).stream()
                    .map(extreme -> extreme - bias)
                    .toList();
            if (model.ensemble()) {
                members.addAll(extremes);
            } else if (!extremes.isEmpty()) {
                models.put(model.id(), extremes.getFirst());
            }
        }
        if (models.isEmpty() && members.isEmpty()) {
            return null;
        }
        if (dressed) {
            return new WeatherModel(question, params)
                    .outlook(
                            updatedAtMs,
                            Collections.unmodifiableMap(models),
                            List.copyOf(members),
                            readings.observed());
        }
        Spread spread = Spread.of(models.values(), members, question.unit());
        List<Double> probabilities = CalibratedModel.shipped()
                .probabilities(
                        requireNonNull(evidence(wanted, nowMs)),
                        params.iqrThreshold() == null ? 1 : spread.widening(params.iqrThreshold()),
                        params.bimodalityPenalty() != null && spread.bimodal() ? params.bimodalityPenalty() : 0);
        return Weather.of(
                question,
                updatedAtMs,
                Collections.unmodifiableMap(models),
                List.copyOf(members),
                spread,
                readings.observed(),
                probabilities);
    }

    /** What the calibrated model is told of the wanted models, or null while none of them has a forecast. */
    public @Nullable Evidence evidence(List<ForecastModel> wanted, long nowMs) {
        List<Evidence.Source> sources = wanted.stream()
                .filter(forecasts::containsKey)
                .map(model -> source(model, nowMs))
                .toList();
        Observations observed = readings.observed();
        return sources.isEmpty()
                ? null
                : new Evidence(
                        question,
                        sources,
                        observed == null
                                ? null
                                : new Evidence.Reports(
                                        observed, readings.unseenHours(question.measure(), question.dayStartMs())));
    }

    private Evidence.Source source(ForecastModel model, long nowMs) {
        TemperatureUnit unit = question.unit();
        List<Double> values = requireNonNull(forecasts.get(model));
        List<ForecastError> errors = recentErrors(model, nowMs);
        if (!model.ensemble() || values.size() == 1) {
            return new Evidence.Source(unit.toCelsius(values.getFirst()), null, errors);
        }
        Spread spread = Spread.of(List.of(), values, unit);
        double stdDevCelsius = spread.stdDev() / unit.spanFromCelsius(1);
        return new Evidence.Source(unit.toCelsius(spread.mean()), stdDevCelsius * stdDevCelsius, errors);
    }

    private List<ForecastError> recentErrors(ForecastModel model, long nowMs) {
        return ForecastError.recent(pastErrors.getOrDefault(model, List.of()), nowMs);
    }
}
