package dev.isobar.feeds.metar;

/** The temperature in one routine report. */
public record MetarReport(long observedAtMs, double celsius) {}
