package dev.isobar.feeds.prices;

import dev.isobar.core.BadInputException;
import dev.isobar.core.market.Candle;
import dev.isobar.core.market.Instruments;
import dev.isobar.core.market.Nanos;
import dev.isobar.core.market.Quote;
import dev.isobar.core.session.Input;
import dev.isobar.feeds.MalformedException;
import dev.isobar.feeds.Values;
import dev.isobar.feeds.oanda.SidedCandle;
import dev.isobar.feeds.prices.Columns.Field;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Reads ticks or candles from a {@link Table}, in the order of the file. */
final class TableRows implements PriceRows {
    private static final int MAX_SPELLINGS = 1_000;

    private final Table table;
    private final Columns columns;
    private final TimeParser times;
    private final PriceRules rules;
    private final @Nullable String instrument;
    private final LongUnaryOperator endOf;
    private final boolean candles;
    private final Map<String, String> spellings = new HashMap<>();
    private final Map<String, Quote> lastQuotes = new HashMap<>();

    /** Without an {@code instrument}, each row names its own. {@code endOf} gives the end of a candle from its start. */
    TableRows(Table table, TimeParser times, PriceRules rules, @Nullable String instrument, LongUnaryOperator endOf) {
        this.table = table;
        this.columns = table.columns();
        this.times = times;
        this.rules = rules;
        this.instrument = instrument;
        this.endOf = endOf;
        this.candles = columns.hasCandles();
    }

    @Override
    public Input.@Nullable Quoted next() {
        for (List<String> cells = table.next(); cells != null; cells = table.next()) {
            Input.Quoted row = read(cells);
            if (row != null) {
                return row;
            }
        }
        return null;
    }

    /** Adds the instruments of the remaining rows. A row of one that is known already is not parsed. */
    void addInstrumentsTo(Set<String> known) {
        for (List<String> cells = table.next(); cells != null; cells = table.next()) {
            String name = spellings.get(columns.cell(cells, Field.INSTRUMENT));
            Input.Quoted row = name != null && known.contains(name) ? null : read(cells);
            if (row != null) {
                known.add(row.quote().instrument());
            }
        }
    }

    /** Null for a row that is left out. */
    private Input.@Nullable Quoted read(List<String> cells) {
        try {
            long timeMs = times.parse(columns.time(cells));
            Input.Quoted row = candles ? candle(cells, timeMs) : tick(cells, timeMs);
            return row == null || isCrossed(row.quote()) ? null : row;
        } catch (MalformedException e) {
            throw new BadInputException(where() + ": " + e.getMessage() + ".");
        }
    }

    private Input.@Nullable Quoted tick(List<String> cells, long timeMs) {
        String name = instrumentOf(cells);
        if (!columns.has(Field.BID) || !columns.has(Field.ASK)) {
            Field only = columns.has(Field.BID) ? Field.BID : columns.has(Field.ASK) ? Field.ASK : Field.PRICE;
            return new Input.Quoted(rules.quote(name, timeMs, price(cells, only), 0), null);
        }
        // MetaTrader 5 leaves a side empty when it has not changed.
        Quote last = lastQuotes.get(name);
        boolean sparse = columns.has(Field.CLOCK);
        long bidNanos = sparse && columns.cell(cells, Field.BID).isEmpty()
                ? (last == null ? 0 : last.bidNanos())
                : price(cells, Field.BID);
        long askNanos = sparse && columns.cell(cells, Field.ASK).isEmpty()
                ? (last == null ? 0 : last.askNanos())
                : price(cells, Field.ASK);
        Quote quote = new Quote(name, timeMs, bidNanos, askNanos, true);
        if (sparse) {
            lastQuotes.put(name, quote);
        }
        return bidNanos == 0 || askNanos == 0 ? null : new Input.Quoted(quote, null);
    }

    private Input.@Nullable Quoted candle(List<String> cells, long startMs) {
        if (columns.cell(cells, Field.COMPLETE).equalsIgnoreCase("false")) {
            return null;
        }
        return rules.tickOf(
                instrumentOf(cells),
                SidedCandle.of(
                        side(cells, startMs, Field.OPEN, Field.HIGH, Field.LOW, Field.CLOSE),
                        side(cells, startMs, Field.BID_OPEN, Field.BID_HIGH, Field.BID_LOW, Field.BID_CLOSE),
                        side(cells, startMs, Field.ASK_OPEN, Field.ASK_HIGH, Field.ASK_LOW, Field.ASK_CLOSE)));
    }

    private @Nullable Candle side(List<String> cells, long startMs, Field open, Field high, Field low, Field close) {
        if (!columns.has(close)) {
            return null;
        }
        long closeNanos = price(cells, close);
        long openNanos = columns.has(open) ? price(cells, open) : closeNanos;
        long highNanos = columns.has(high) ? price(cells, high) : Math.max(openNanos, closeNanos);
        long lowNanos = columns.has(low) ? price(cells, low) : Math.min(openNanos, closeNanos);
        if (highNanos < lowNanos) {
            throw new MalformedException("the high is below the low. Check the order of the columns");
        }
        return new Candle(
                startMs,
                endOf.applyAsLong(startMs),
                openNanos,
                highNanos,
                lowNanos,
                closeNanos,
                Cells.volume(columns.cell(cells, Field.VOLUME)));
    }

    /** Real feeds now and then show a bid just above the ask. Nobody could trade on that, so the row is left out. */
    private boolean isCrossed(Quote quote) {
        long crossedNanos = quote.bidNanos() - quote.askNanos();
        if (crossedNanos > 0 && crossedNanos >= Instruments.pipNanos(quote.instrument())) {
            throw new MalformedException("the bid " + Nanos.toDecimal(quote.bidNanos()) + " is above the ask "
                    + Nanos.toDecimal(quote.askNanos()) + ". Check the order of the columns");
        } else if (crossedNanos > 0) {
            rules.warn(
                    "crossed",
                    "Rows whose bid is above their ask by less than a pip were left out. The first is " + where()
                            + ".");
        }
        return crossedNanos > 0;
    }

    private long price(List<String> cells, Field field) {
        return Cells.priceNanos(field.word(), columns.cell(cells, field));
    }

    private String instrumentOf(List<String> cells) {
        if (instrument != null) {
            return instrument;
        } else if (spellings.size() > MAX_SPELLINGS) {
            throw new MalformedException("the file names more than " + MAX_SPELLINGS + " instruments");
        }
        return spellings.computeIfAbsent(
                columns.cell(cells, Field.INSTRUMENT),
                cell -> InstrumentNames.of(cell)
                        .orElseThrow(() -> new MalformedException(
                                "\"" + Values.excerpt(cell) + "\" is no instrument. Write it like EUR_USD")));
    }

    @Override
    public String where() {
        return table.where();
    }

    @Override
    public long bytesRead() {
        return table.bytesRead();
    }

    @Override
    public void close() {
        table.close();
    }
}
