package dev.isobar.core.strategy;

/**
 * Names one value of a strategy's {@code crypto}. With the same seed, equal draws give equal values.
 *
 * @param subject the slug of a session's only event, or empty. It tells apart the runs of a backtest, which share a seed
 * @param stream counts from 1 within the session
 * @param startedAtMs when the stream began. A number that a crash has lost is used again, but at another time
 * @param index counts from 0 within the stream
 */
public record RandomDraw(String subject, long stream, long startedAtMs, long index) {}
