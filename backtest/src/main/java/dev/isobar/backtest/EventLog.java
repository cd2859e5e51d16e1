package dev.isobar.backtest;

import dev.isobar.backtest.engine.Curve;
import dev.isobar.backtest.engine.ForecastScorer;
import dev.isobar.backtest.engine.MidPrices;
import dev.isobar.core.market.Event;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.core.order.Fill;
import dev.isobar.core.prediction.PredictionDesk;
import dev.isobar.core.session.SessionEngine;
import dev.isobar.core.weather.FittedDays;
import dev.isobar.core.weather.ForecastError;
import dev.isobar.core.weather.ForecastModel;
import dev.isobar.core.weather.TemperatureQuestion;
import dev.isobar.core.weather.WeatherModelKind;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a backtest notes of one event as it goes: its fills, its prices, and how good its forecasts were. */
final class EventLog {
    /** Each includes those before it. */
    enum Detail {
        RESULT,
        SCORES,
        CHART
    }

    private static final int MAX_PRICE_POINTS = 200;
    private static final int MAX_FILLS_CHARTED = 500;

    private final Event event;
    private final boolean charted;
    private final MidPrices prices;
    /** Null unless the event is about a temperature, and scores are wanted. */
    private final @Nullable ForecastScorer scorer;

    private final Curve<double[]> priceCurve = new Curve<>(MAX_PRICE_POINTS);
    private final List<Fill> chartedFills = new ArrayList<>();
    private final Set<String> resolved = new HashSet<>();
    private final Set<ForecastModel> recorded = new HashSet<>();
    private List<ForecastModel> wanted = List.of();
    private boolean learned;
    private boolean calibrated;
    private long fills;
    private long lastLineMs;

    EventLog(Event event, long startMs, Detail detail) {
        this.event = event;
        this.charted = detail == Detail.CHART;
        this.scorer = detail != Detail.RESULT && event.question() instanceof TemperatureQuestion
                ? new ForecastScorer(event)
                : null;
        this.prices = scorer == null ? new MidPrices(event) : scorer.prices();
        this.lastLineMs = startMs;
    }

    /** Takes each line of the recording, and then null. */
    void read(@Nullable FeedEvent line) {
        if (charted && (line == null || line.timeMs() > lastLineMs) && priceCurve.wants(lastLineMs)) {
            priceCurve.add(lastLineMs, prices.cents());
        }
        if (line == null) {
            return;
        }
        lastLineMs = line.timeMs();
        if (line instanceof FeedEvent.Resolved result) {
            resolved.add(result.marketId());
        } else if (line instanceof FeedEvent.Forecast forecast && recorded.size() < ModelCoverage.MAX_MODELS) {
            recorded.add(
                    ForecastModel.recorded(forecast.model(), forecast.maxima().size()));
        }
        if (scorer != null) {
            scorer.accept(line);
        } else if (charted) {
            prices.accept(line, _ -> {});
        }
    }

    /** So that the model which is scored is the one that the strategy has set up. */
    void follow(SessionEngine engine) {
        if (event.question() instanceof TemperatureQuestion
                && !engine.status().hasEnded()
                && engine.desk() instanceof PredictionDesk desk) {
            wanted = engine.manifest().forecasts();
            calibrated = desk.weatherParams().model() == WeatherModelKind.CALIBRATED;
            if (scorer != null) {
                scorer.follow(wanted, desk.weatherParams());
            }
        }
    }

    void learn(List<ForecastError> errors) {
        if (scorer != null) {
            scorer.learn(errors);
            learned = errors.stream()
                    .anyMatch(error ->
                            error.date().isBefore(TemperatureQuestion.of(event).date()));
        }
    }

    void filled(Fill fill) {
        fills++;
        if (charted && chartedFills.size() < MAX_FILLS_CHARTED) {
            chartedFills.add(fill);
        }
    }

    String label(String marketId) {
        return event.markets().get(event.indexOf(marketId)).label();
    }

    /** Whether the lines read so far have resolved every market. */
    boolean hasResolved() {
        return resolved.size() == event.markets().size();
    }

    boolean wasFittedTo() {
        return calibrated && FittedDays.shipped().includes(TemperatureQuestion.of(event));
    }

    long lastLineMs() {
        return lastLineMs;
    }

    /** Once the whole recording has been read. */
    void addTo(Totals totals) {
        if (scorer != null) {
            totals.scores().add(TemperatureQuestion.of(event).date(), scorer.skill(), learned);
        }
        totals.models().add(wanted, recorded);
    }

    EventResult result(BigDecimal pnl, boolean settled) {
        TemperatureQuestion question = event.question() instanceof TemperatureQuestion asked ? asked : null;
        return new EventResult(
                event.slug(),
                event.title(),
                question == null || question.city().isEmpty() ? null : question.city(),
                EventResult.dateOf(event, () -> lastLineMs),
                settled,
                fills,
                pnl,
                charted ? new EventResult.Chart(event.markets(), priceCurve.points(), chartedFills) : null);
    }
}
