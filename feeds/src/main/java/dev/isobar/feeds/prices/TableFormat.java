package dev.isobar.feeds.prices;

import dev.isobar.core.BadInputException;
import dev.isobar.core.market.Granularity;
import dev.isobar.core.market.Quote;
import dev.isobar.core.session.Input;
import dev.isobar.feeds.Values;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.LongUnaryOperator;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out what a table leaves unsaid: its instrument, time zone, day order, length of candle and direction. */
final class TableFormat {
    private static final int SAMPLE_ROWS = 500;
    private static final int MAX_REVERSED_ROWS = 500_000;
    private static final ZoneId HISTDATA_ZONE = ZoneOffset.ofHours(-5);
    private static final long HOUR_MS = Granularity.H1.lengthMs();
    private static final Pattern LENGTH_IN_NAME = Pattern.compile(
            "(?<![a-z\\d])(?:([smhdw])(\\d{1,2})|(\\d{1,2})[-_ ]?([smhdw])(?:in|ec|our|ay)?)(?![a-z\\d])");

    /** As {@code isobar history} names days, weeks and months. A month's file can hold too few to show their length. */
    private static final Pattern LETTER_IN_NAME = Pattern.compile("_([dwm])_\\d{4}-\\d\\d");

    private final PriceFile file;
    private final PriceRules rules;
    private final Columns columns;
    private final @Nullable String instrument;
    private final @Nullable ZoneId knownZone;
    private final PriceOptions.DateOrder order;

    private TableFormat(PriceFile file, PriceRules rules, Table table, List<String> firstRow) {
        this.file = file;
        this.rules = rules;
        this.columns = table.columns();
        this.instrument = columns.has(Columns.Field.INSTRUMENT) ? null : instrumentOf(table);
        this.knownZone = zoneOf(columns.time(firstRow));
        this.order = orderOf(table, firstRow);
    }

    /** Empty for a table with no rows. */
    static Optional<PriceSeries> recognise(PriceFile file, PriceRules rules) {
        TableFormat format;
        try (Table table = Table.open(file)) {
            List<String> firstRow = table.next();
            if (firstRow == null) {
                return Optional.empty();
            }
            format = new TableFormat(file, rules, table, firstRow);
        }
        return format.sample();
    }

    private String instrumentOf(Table table) {
        boolean named = rules.options().instrument() != null
                || InstrumentNames.inPath(file).isPresent();
        return InstrumentNames.in(named ? "" : String.join(" ", table.titles()))
                .orElseGet(() -> rules.instrumentOf(file));
    }

    /** Null where nothing says. */
    private @Nullable ZoneId zoneOf(String firstTime) {
        if (columns.zone() != null || rules.options().zone() != null) {
            return columns.zone() != null ? columns.zone() : rules.options().zone();
        }
        boolean hasInstrument = columns.has(Columns.Field.INSTRUMENT);
        if (file.name().matches("(dat_(ascii|mt|nt|ms)|histdata).*")
                || (!hasInstrument && firstTime.matches("\\d{8} (\\d{6}|\\d{9})"))) {
            rules.assume(
                    "histdata",
                    "Times in HistData's layout were read as UTC-5 all year, as HistData writes them (--time-zone).");
            return HISTDATA_ZONE;
        }
        boolean trueFx = hasInstrument && firstTime.matches("\\d{8} \\d\\d:\\d\\d:\\d\\d\\.\\d{3}");
        return trueFx ? ZoneOffset.UTC : null;
    }

    private PriceOptions.DateOrder orderOf(Table table, List<String> firstRow) {
        String firstTime = columns.time(firstRow);
        String where = table.where();
        if (rules.options().dateOrder() != null || !TimeParser.needsOrder(firstTime)) {
            return Objects.requireNonNullElse(rules.options().dateOrder(), PriceOptions.DateOrder.DMY);
        }
        for (List<String> row = firstRow; row != null; row = table.next()) {
            PriceOptions.DateOrder shown = TimeParser.orderOf(columns.time(row));
            if (shown != null) {
                return shown;
            }
        }
        throw new BadInputException(where + ": \"" + Values.excerpt(firstTime)
                + "\" is ambiguous: the day or the month could be first, and no row shows which."
                + " Give --date-order dmy or --date-order mdy.");
    }

    private Optional<PriceSeries> sample() {
        TimeParser times = times();
        List<Quote> sample = new ArrayList<>();
        Set<String> instruments = new TreeSet<>();
        try (TableRows rows = new TableRows(Table.open(file), times, rules, instrument, startMs -> startMs)) {
            for (Input.Quoted row; sample.size() < SAMPLE_ROWS && (row = rows.next()) != null; ) {
                instruments.add(row.quote().instrument());
                sample.add(row.quote());
            }
            // A file that names instruments may bring in a new one at any point.
            if (instrument == null) {
                rows.addInstrumentsTo(instruments);
            }
        }
        if (sample.isEmpty()) {
            return Optional.empty();
        }
        if (knownZone == null && times.usedZone()) {
            rules.warn(
                    "zone",
                    "Times that name no zone were read as UTC. If they are in another, such as a MetaTrader server's, give it with --time-zone.");
        }
        long candleMs = columns.hasCandles() ? candleMs(sample) : 0;
        LongUnaryOperator endOf =
                candleMs == Granularity.M.lengthMs() ? Granularity.M::endOf : startMs -> startMs + candleMs;
        Supplier<PriceRows> inFileOrder = () -> new TableRows(Table.open(file), times(), rules, instrument, endOf);
        boolean newestFirst = sample.getFirst().timeMs() > sample.getLast().timeMs()
                && IntStream.range(1, sample.size())
                        .allMatch(row ->
                                sample.get(row).timeMs() <= sample.get(row - 1).timeMs());
        return Optional.of(
                newestFirst
                        ? new PriceSeries(file, instruments, 0, candleMs, () -> reversed(inFileOrder.get()))
                        : new PriceSeries(file, instruments, sample.getFirst().timeMs(), candleMs, inFileOrder));
    }

    private TimeParser times() {
        return new TimeParser(Objects.requireNonNullElse(knownZone, ZoneOffset.UTC), order);
    }

    /** The length in the file's name if every gap is a multiple of it, and otherwise the shortest gap. */
    private long candleMs(List<Quote> starts) {
        rules.assumeCandles();
        List<Long> gaps = IntStream.range(1, starts.size())
                .mapToObj(row ->
                        Math.abs(starts.get(row).timeMs() - starts.get(row - 1).timeMs()))
                .filter(gap -> gap > 0)
                .sorted()
                .toList();
        long namedMs = lengthInName();
        if (namedMs > 0 && gaps.stream().allMatch(gap -> gap % namedMs == 0)) {
            return namedMs;
        } else if (gaps.isEmpty()) {
            throw file.fault(
                    "one candle does not show its length. Put the length in the file's name, such as EURUSD_M15.csv.");
        }
        long shortestMs = gaps.getFirst();
        // A change of the clocks makes one long candle an hour shorter.
        return Stream.of(Granularity.H4, Granularity.D, Granularity.W)
                .map(Granularity::lengthMs)
                .filter(lengthMs -> lengthMs - HOUR_MS == shortestMs
                        && gaps.get(gaps.size() / 2) >= lengthMs
                        && gaps.contains(lengthMs))
                .findFirst()
                .orElse(
                        shortestMs >= 27 * 24 * HOUR_MS && shortestMs <= 32 * 24 * HOUR_MS
                                ? Granularity.M.lengthMs()
                                : shortestMs);
    }

    /** Such as M15, 15m, 1_hour or _D_2026-01. Zero if there is none. */
    private long lengthInName() {
        Matcher length = LENGTH_IN_NAME.matcher(file.name());
        if (!length.find()) {
            Matcher letter = LETTER_IN_NAME.matcher(file.name());
            return letter.find()
                    ? Granularity.valueOf(letter.group(1).toUpperCase(Locale.ROOT))
                            .lengthMs()
                    : 0;
        }
        boolean unitFirst = length.group(1) != null;
        long unitSeconds = switch (length.group(unitFirst ? 1 : 4)) {
            case "s" -> 1;
            case "m" -> 60;
            case "h" -> 3_600;
            case "d" -> 86_400;
            default -> 604_800;
        };
        return 1000 * unitSeconds * Long.parseLong(length.group(unitFirst ? 2 : 3));
    }

    private PriceRows reversed(PriceRows rows) {
        Deque<Input.Quoted> all = new ArrayDeque<>();
        try (rows) {
            for (Input.Quoted row = rows.next(); row != null; row = rows.next()) {
                if (all.size() == MAX_REVERSED_ROWS) {
                    throw file.fault("it has the newest row first, and more than " + MAX_REVERSED_ROWS
                            + " rows. Sort it oldest first.");
                }
                all.push(row);
            }
        }
        return new HeldRows(file, all);
    }
}
