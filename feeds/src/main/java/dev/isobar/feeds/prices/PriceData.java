package dev.isobar.feeds.prices;

import static java.util.Objects.requireNonNull;

import dev.isobar.core.BadInputException;
import dev.isobar.core.session.Batch;
import dev.isobar.core.session.Input;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Price files, merged by time into batches. Every failure is a {@link BadInputException}. */
public final class PriceData implements Batch.Source, AutoCloseable {
    private static final Comparator<Input.News> BY_INSTRUMENT =
            Comparator.comparing(news -> ((Input.Quoted) news).quote().instrument());

    private final PriceRules rules;
    private final List<PriceSeries> series;
    private final MergedRows rows;
    private final long totalBytes;

    /** The last batch that each instrument was in. */
    private final Map<String, long[]> lastBatches = new HashMap<>();

    private long batches;

    private PriceData(PriceRules rules, List<PriceSeries> series) {
        this.rules = rules;
        this.series = series;
        this.rows = new MergedRows(series, rules.tally());
        this.totalBytes =
                Math.max(1, series.stream().mapToLong(PriceSeries::sizeBytes).sum());
        series.forEach(one -> rules.assume(
                one.reading().inWords(), "Prices were read as: " + one.reading().inWords() + "."));
    }

    /** {@code paths} are files, zips or folders. {@code warnings} hears of what had to be guessed or left out. */
    public static PriceData open(List<Path> paths, PriceOptions options, Consumer<String> warnings) {
        return open(paths, List.of(), options, warnings);
    }

    /** The same, passing over {@code otherData} where a folder holds it. */
    public static PriceData open(
            List<Path> paths, List<Path> otherData, PriceOptions options, Consumer<String> warnings) {
        List<PriceFile> files = PriceFiles.find(paths, otherData);
        PriceRules rules = new PriceRules(options, files, warnings);
        List<PriceSeries> found = files.stream()
                .flatMap(file -> PriceFiles.recognise(file, rules).stream())
                .toList();
        PriceData data = new PriceData(
                rules,
                SideFiles.paired(found, rules).stream()
                        .map(one -> tradeable(one, rules))
                        .toList());
        try {
            if (!data.hasNext()) {
                data.finish();
                throw files.getFirst().fault("it holds no prices.");
            }
            return data;
        } catch (RuntimeException e) {
            data.close();
            throw e;
        }
    }

    /** With two sides, and without a shut market's filler. */
    private static PriceSeries tradeable(PriceSeries series, PriceRules rules) {
        PriceSeries sided = series.reading().sides().isOnePrice()
                ? series.through(rows -> new MappedRows(rows, rules::withSpread))
                : series;
        return series.mayHaveFiller() ? sided.through(rows -> WeekendFiller.leftOutOf(rows, rules.tally())) : sided;
    }

    /** How the files were understood: a line for each way, however many files share it. */
    public List<String> readings() {
        Map<Reading, List<PriceFile>> files = series.stream()
                .collect(Collectors.groupingBy(
                        PriceSeries::reading,
                        LinkedHashMap::new,
                        Collectors.flatMapping(one -> one.files().stream(), Collectors.toList())));
        return files.entrySet().stream()
                .map(way -> named(way.getValue().stream().distinct().toList()) + ": "
                        + way.getKey().inWords() + ".")
                .toList();
    }

    private static String named(List<PriceFile> files) {
        return files.getFirst() + (files.size() == 1 ? "" : " and " + (files.size() - 1) + " more");
    }

    public boolean hasNext() {
        return rows.peek() != null;
    }

    /** The time of the next price, of which there must be one. */
    public long nextTimeMs() {
        return requireNonNull(rows.peek()).quote().timeMs();
    }

    public Set<String> instruments() {
        return series.stream()
                .flatMap(one -> one.instruments().stream())
                .collect(Collectors.toCollection(TreeSet::new));
    }

    /** Zero if there are only ticks. */
    public long longestCandleMs() {
        return series.stream()
                .mapToLong(one -> one.reading().length().nominalMs())
                .max()
                .orElse(0);
    }

    /** Goes by the files' names, as {@code isobar simulate} gives them. */
    public boolean isSynthetic() {
        return series.stream()
                .flatMap(one -> one.files().stream())
                .anyMatch(file -> file.name().startsWith("synthetic"));
    }

    /** What was taken for granted so far, in words. */
    public List<String> assumptions() {
        return rules.assumptions();
    }

    /** From 0 to 1, by bytes. */
    public double progress() {
        return Math.min(1, (double) rows.bytesRead() / (double) totalBytes);
    }

    /** The prices of one time, by instrument name, until an instrument comes up again. */
    @Override
    public @Nullable Batch next() {
        if (!hasNext()) {
            finish();
            return null;
        }
        Input.Quoted first = requireNonNull(rows.peek());
        long timeMs = first.quote().timeMs();
        rows.take();
        if (!hasNext() || nextTimeMs() != timeMs) {
            return new Batch(timeMs, List.of(first));
        }
        List<Input.News> news = new ArrayList<>();
        batches++;
        admit(first, news);
        for (Input.Quoted row = rows.peek(); row != null && row.quote().timeMs() == timeMs; row = rows.peek()) {
            if (!admit(row, news)) {
                break;
            }
            rows.take();
        }
        news.sort(BY_INSTRUMENT);
        return new Batch(timeMs, news);
    }

    /** Adds the row to the batch, unless that has its instrument already. */
    private boolean admit(Input.Quoted row, List<Input.News> batch) {
        long[] lastBatch = lastBatches.computeIfAbsent(row.quote().instrument(), _ -> new long[1]);
        if (lastBatch[0] == batches) {
            return false;
        }
        lastBatch[0] = batches;
        return batch.add(row);
    }

    /** Warns of the rows that were left out. It happens by itself at the end of the data. */
    public void finish() {
        rules.reportTally();
    }

    @Override
    public void close() {
        rows.close();
    }
}
