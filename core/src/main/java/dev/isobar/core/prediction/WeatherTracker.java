package dev.isobar.core.prediction;

import dev.isobar.core.session.Input;
import dev.isobar.core.session.SessionContext;
import dev.isobar.core.session.SessionEvent;
import dev.isobar.core.strategy.Callback;
import dev.isobar.core.weather.ForecastError;
import dev.isobar.core.weather.ForecastModel;
import dev.isobar.core.weather.Forecaster;
import dev.isobar.core.weather.TemperatureQuestion;
import dev.isobar.core.weather.Weather;
import dev.isobar.core.weather.WeatherLog;
import dev.isobar.core.weather.WeatherParams;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The weather as one strategy has asked to see it, and the ticks that its changes are owed. */
final class WeatherTracker {

    private final SessionContext context;
    private final String slug;
    private final String biasKey;
    private final WeatherLog log;
    private final Forecaster forecaster;
    private List<ForecastModel> models = List.of();
    private WeatherParams params = WeatherParams.DEFAULTS;
    private @Nullable Weather newest;
    private boolean awaitsPastErrors;
    private boolean changed;
    private boolean stopped;

    WeatherTracker(SessionContext context, String slug, TemperatureQuestion question, Forecaster forecaster) {
        this.forecaster = forecaster;
        this.context = context;
        this.slug = slug;
        this.biasKey = question.biasKey();
        this.log = new WeatherLog(question);
    }

    void follow(List<ForecastModel> wanted, WeatherParams wantedParams) {
        models = wanted;
        params = wantedParams;
        awaitsPastErrors = params.stationBias();
        if (awaitsPastErrors) {
            context.emit(new SessionEvent.PastErrorsRequested(biasKey, slug));
        }
        changed = true;
        postTickIfChanged();
    }

    void take(Input.Forecast forecast) {
        log.forecast(forecast.model(), forecast.maxima(), context.nowMs());
        changed |= models.contains(forecast.model());
    }

    void take(Input.Observed report) {
        changed |= log.observe(report.observedAtMs(), report.temperature(), report.correctable(), context.nowMs());
    }

    void learn(List<ForecastError> errors) {
        log.learn(errors);
        awaitsPastErrors = false;
        changed = true;
    }

    /** Adds the day to the station's record. */
    void score(int winningIndex) {
        context.emit(new SessionEvent.ForecastsScored(biasKey, log.errors(winningIndex, context.nowMs())));
    }

    /** The event has resolved. The last outlook stays, and no tick follows. */
    void stop() {
        stopped = true;
        context.callbacks().withdrawTick(this);
    }

    boolean hasChanged() {
        return changed;
    }

    void postTickIfChanged() {
        if (changed && !stopped) {
            newest = awaitsPastErrors ? null : forecaster.outlook(log, models, params, context.nowMs());
            if (newest != null) {
                context.callbacks().postTick(this, new Callback.WeatherTick(slug, newest));
            }
        }
        changed = false;
    }

    @Nullable
    Weather newest() {
        return newest;
    }
}
