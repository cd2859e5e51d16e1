package dev.isobar.feeds.recording;

import dev.isobar.core.Micros;
import dev.isobar.core.Side;
import dev.isobar.core.market.Event;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.core.market.Market;
import dev.isobar.core.weather.TemperatureQuestion;
import dev.isobar.core.weather.TemperatureUnit;
import dev.isobar.feeds.MalformedException;
import dev.isobar.feeds.Values;
import dev.isobar.feeds.recording.RecordingLine.Field;
import java.math.BigDecimal;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Turns the lines after a recording's header into feed events. */
final class LineDecoder {
    private static final long YEAR_MS = TimeUnit.DAYS.toMillis(366);

    private final TemperatureUnit unit;
    private final long dayStartMs;
    private final Set<String> marketIds;

    LineDecoder(Event event) {
        this.unit = TemperatureQuestion.of(event).unit();
        this.dayStartMs = TemperatureQuestion.of(event).dayStartMs();
        this.marketIds = event.markets().stream().map(Market::marketId).collect(Collectors.toSet());
    }

    /** Null for a line that says nothing we know of. */
    @Nullable
    FeedEvent decode(RecordingLine line) {
        return switch (line.word(Field.TYPE)) {
            case "book" -> book(line);
            case "level" ->
                new FeedEvent.LevelChanged(
                        line.timeMs(), marketId(line), side(line, "bid", "ask"), price(line), size(line));
            case "trade" ->
                new FeedEvent.Traded(line.timeMs(), marketId(line), side(line, "buy", "sell"), price(line), size(line));
            case "mark" -> new FeedEvent.Marked(line.timeMs(), marketId(line), price(line));
            case "ticksize" ->
                new FeedEvent.TickSizeChanged(
                        line.timeMs(), marketId(line), Values.tickMicros("tickSize", line.decimal(Field.TICK_SIZE)));
            case "stale" -> new FeedEvent.Staled(line.timeMs(), line.has(Field.MARKET_ID) ? marketId(line) : null);
            case "forecast" -> forecast(line);
            case "observation" ->
                new FeedEvent.Observation(
                        line.timeMs(),
                        temperature("temperature", line.decimal(Field.TEMPERATURE)),
                        line.has(Field.OBSERVED_AT) ? observedAtMs(line) : null);
            case "resolved" -> new FeedEvent.Resolved(line.timeMs(), marketId(line), payout(line));
            case "event" -> throw new MalformedException("a second event starts here. Keep one event a file");
            default -> null;
        };
    }

    private FeedEvent book(RecordingLine line) {
        if (!line.has(Field.BIDS) && !line.has(Field.ASKS)) {
            throw new MalformedException("bids and asks are missing. Write [] for an empty side");
        }
        return new FeedEvent.Snapshot(line.timeMs(), marketId(line), line.levels(Field.BIDS), line.levels(Field.ASKS));
    }

    private @Nullable FeedEvent forecast(RecordingLine line) {
        List<Double> maxima = line.decimals(Field.MAX).stream()
                .map(degrees -> temperature("max", degrees))
                .toList();
        return maxima.isEmpty() ? null : new FeedEvent.Forecast(line.timeMs(), line.text(Field.MODEL), maxima);
    }

    /** A time in another unit would fall outside the day, and its report would go uncounted without a word. */
    private long observedAtMs(RecordingLine line) {
        long observedAtMs = line.timeMs(Field.OBSERVED_AT);
        if (Math.abs(observedAtMs - dayStartMs) > YEAR_MS) {
            throw new MalformedException(
                    "observedAt must be epoch milliseconds within a year of the event's day, not " + observedAtMs);
        }
        return observedAtMs;
    }

    private String marketId(RecordingLine line) {
        String marketId = line.text(Field.MARKET_ID);
        if (!marketIds.contains(marketId)) {
            throw new MalformedException(
                    "marketId \"" + Values.excerpt(marketId) + "\" is not among the markets of the event line");
        }
        return marketId;
    }

    private double temperature(String name, BigDecimal degrees) {
        if (!Values.isAirTemperature(degrees.doubleValue(), unit)) {
            throw new MalformedException(name + " must be an air temperature in °" + unit + ", not " + degrees);
        }
        return degrees.doubleValue();
    }

    private static long price(RecordingLine line) {
        return Values.centsToMicros("price", line.decimal(Field.PRICE));
    }

    private static long size(RecordingLine line) {
        return Values.sharesToMicros("size", line.decimal(Field.SIZE));
    }

    private static long payout(RecordingLine line) {
        long payoutMicros = Values.centsToMicros("payout", line.decimal(Field.PAYOUT));
        if (payoutMicros % (Micros.ONE / 2) != 0) {
            throw new MalformedException("payout must be 100, 0 or 50 cents, not " + line.text(Field.PAYOUT));
        }
        return payoutMicros;
    }

    private static Side side(RecordingLine line, String buy, String sell) {
        String side = line.word(Field.SIDE);
        if (!side.equals(buy) && !side.equals(sell)) {
            throw new MalformedException(
                    "side must be \"" + buy + "\" or \"" + sell + "\", not \"" + Values.excerpt(side) + "\"");
        }
        return side.equals(buy) ? Side.BUY : Side.SELL;
    }
}
