package dev.isobar.simulator.synthetic;

import dev.isobar.core.market.FeedEvent;
import dev.isobar.core.weather.Bracket;
import dev.isobar.core.weather.ForecastModel;
import dev.isobar.core.weather.TemperatureUnit;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** A made-up day's true temperatures, the forecasts of them, and what the crowd of traders believes. All in the event's unit. */
public final class SyntheticWeather {
    static final int PEAK_HOUR = 15;

    private static final int MEMBERS = 51;
    private static final double DAILY_RANGE_CELSIUS = 7;
    /** Planted: how far the crowd starts from the forecast, so that a strategy has something to trade on. */
    private static final double CROWD_BIAS_CELSIUS = 1.5;

    private final TemperatureUnit unit;
    private final Random random;
    private final double highCelsius;
    private final double forecastErrorCelsius;
    private final double crowdBiasCelsius;
    private double observedMax = Double.NEGATIVE_INFINITY;

    SyntheticWeather(SyntheticCity city, LocalDate date, Random random) {
        this.unit = city.unit();
        this.random = random;
        this.highCelsius = city.usualHighCelsius(date) + 2.5 * random.nextGaussian();
        this.forecastErrorCelsius = 0.9 * random.nextGaussian();
        this.crowdBiasCelsius = random.nextBoolean() ? CROWD_BIAS_CELSIUS : -CROWD_BIAS_CELSIUS;
    }

    /** How much colder than the peak a local hour is. */
    public static double celsiusBelowPeak(double hour) {
        return DAILY_RANGE_CELSIUS * (1 - StrictMath.cos(2 * Math.PI * (hour - PEAK_HOUR) / 24)) / 2;
    }

    double expectedHigh(double hour) {
        return unit.fromCelsius(highCelsius + forecastErrorCelsius * uncertainty(hour));
    }

    FeedEvent.Forecast forecast(long timeMs, double hour, ForecastModel model) {
        double scatter = unit.spanFromCelsius(model.ensemble() ? 0.3 + 0.4 * uncertainty(hour) : 0.3);
        List<Double> maxima = new ArrayList<>();
        for (int member = 0; member < (model.ensemble() ? MEMBERS : 1); member++) {
            maxima.add(tenths(expectedHigh(hour) + scatter * random.nextGaussian()));
        }
        return new FeedEvent.Forecast(timeMs, model.id(), maxima);
    }

    /** Stations in the United States report tenths of a degree Celsius, and the others whole degrees. */
    FeedEvent.Observation observe(long timeMs, double hour) {
        double celsius = highCelsius - celsiusBelowPeak(hour) + 0.15 * random.nextGaussian();
        double reported = unit == TemperatureUnit.F
                ? Math.round(unit.fromCelsius(tenths(celsius)) * 100) / 100.0
                : TemperatureUnit.roundToWhole(celsius);
        observedMax = Math.max(observedMax, reported);
        return new FeedEvent.Observation(timeMs, reported);
    }

    int wholeDegreesSoFar() {
        return TemperatureUnit.roundToWhole(observedMax);
    }

    /** The crowd's chance that the day's maximum falls in a bracket. */
    double crowdProbability(Bracket bracket, double hour) {
        double upTo = bracket.high() == null ? 1 : crowdBelow(bracket.high() + 0.5, hour);
        return upTo - (bracket.low() == null ? 0 : crowdBelow(bracket.low() - 0.5, hour));
    }

    private double crowdBelow(double degrees, double hour) {
        if (degrees <= observedMax) {
            return 0;
        }
        double cooling = 0.6 * Math.max(0, hour - PEAK_HOUR);
        double centre = expectedHigh(hour) + unit.spanFromCelsius(crowdBiasCelsius * uncertainty(hour) - cooling);
        double scale = unit.spanFromCelsius(0.2 + 0.5 * uncertainty(hour));
        return 1 / (1 + StrictMath.exp((centre - degrees) / scale));
    }

    /** From 1 at midnight to 0 at the peak. */
    private static double uncertainty(double hour) {
        return Math.sqrt(Math.max(0, 1 - hour / PEAK_HOUR));
    }

    private static double tenths(double degrees) {
        return Math.round(degrees * 10) / 10.0;
    }
}
