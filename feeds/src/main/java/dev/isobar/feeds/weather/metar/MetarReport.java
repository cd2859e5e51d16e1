package dev.isobar.feeds.weather.metar;

/** The temperature in one routine report. */
public record MetarReport(long observedAtMs, double celsius) {}
