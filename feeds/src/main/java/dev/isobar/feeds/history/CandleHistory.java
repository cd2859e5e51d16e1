package dev.isobar.feeds.history;

import dev.isobar.core.BadInputException;
import dev.isobar.core.market.Candle;
import dev.isobar.core.market.CandleQuery;
import dev.isobar.core.market.Granularity;
import dev.isobar.core.market.Nanos;
import dev.isobar.feeds.FeedSettings;
import dev.isobar.feeds.oanda.OandaClient;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.apache.pekko.actor.typed.ActorSystem;

/** Downloads OANDA's mid candles as CSV, a file for each instrument and month, so that a download can be resumed. */
public final class CandleHistory {
    /** {@code from} and {@code to} are UTC dates, both included. */
    public record Part(String instrument, Granularity granularity, LocalDate from, LocalDate to) {
        /** Part of a month has its days in the name, so that a later download of the whole month is not skipped. */
        public String fileName() {
            boolean whole = from.getDayOfMonth() == 1 && to.getDayOfMonth() == to.lengthOfMonth();
            return stem() + (whole ? "" : "_days-" + from.getDayOfMonth() + "-" + to.getDayOfMonth()) + ".csv";
        }

        private String stem() {
            return instrument + "_" + granularity + "_" + YearMonth.from(from);
        }
    }

    private final OandaClient oanda;
    private final Retries retries;

    public CandleHistory(ActorSystem<?> system, FeedSettings settings) {
        this.oanda = new OandaClient(system, settings);
        this.retries = new Retries(system, Duration.ofSeconds(1));
        oanda.requireCredentials();
    }

    /** Up to yesterday at the latest, since today's candles are not all in; for weeks, up to a week ago. */
    public static List<Part> parts(
            String instrument, Granularity granularity, LocalDate from, LocalDate to, LocalDate today) {
        String name = instrument.toUpperCase(Locale.ROOT).replaceFirst("^([A-Z]{3})[_/-]?([A-Z]{3})$", "$1_$2");
        if (!name.matches("[A-Z]{3}_[A-Z]{3}")) {
            throw new BadInputException("\"" + instrument + "\" is not a currency pair. Write it as EUR_USD");
        }
        LocalDate last = Collections.min(List.of(to, today.minusDays(granularity == Granularity.W ? 7 : 1)));
        List<Part> parts = new ArrayList<>();
        for (LocalDate first = from;
                !first.isAfter(last);
                first = first.plusMonths(1).withDayOfMonth(1)) {
            parts.add(new Part(
                    name,
                    granularity,
                    first,
                    Collections.min(List.of(last, first.withDayOfMonth(first.lengthOfMonth())))));
        }
        return parts;
    }

    /** The file appears whole or not at all, and replaces any earlier download of the same month that it covers. */
    public void write(Part part, Path file) throws IOException {
        long endMs = startMs(part.to().plusDays(1));
        long pageMs = part.granularity().lengthMs() * (CandleQuery.MAX_COUNT - 2);
        Path unfinished = file.resolveSibling("." + file.getFileName());
        long count = 0;
        try (Writer csv = Files.newBufferedWriter(unfinished)) {
            csv.write("time,open,high,low,close,volume\n");
            for (long fromMs = startMs(part.from()); fromMs < endMs; fromMs += pageMs) {
                CandleQuery page = new CandleQuery(
                        part.instrument(),
                        part.granularity(),
                        CandleQuery.MAX_COUNT,
                        fromMs,
                        Math.min(endMs, fromMs + pageMs));
                for (Candle candle : retries.get(() -> oanda.candles(page))) {
                    csv.write(line(candle));
                    count++;
                }
            }
        }
        if (count == 0) {
            Files.delete(unfinished);
            throw new BadInputException(
                    "OANDA has no candles of " + part.instrument() + " from " + part.from() + " to " + part.to());
        }
        Files.move(unfinished, file, StandardCopyOption.ATOMIC_MOVE);
        for (LocalDate first = part.from(); !first.isAfter(part.to()); first = first.plusDays(1)) {
            for (LocalDate last = first; !last.isAfter(part.to()); last = last.plusDays(1)) {
                Part covered = new Part(part.instrument(), part.granularity(), first, last);
                if (!covered.equals(part)) {
                    Files.deleteIfExists(file.resolveSibling(covered.fileName()));
                }
            }
        }
    }

    private static String line(Candle candle) {
        String prices = LongStream.of(candle.openNanos(), candle.highNanos(), candle.lowNanos(), candle.closeNanos())
                .mapToObj(nanos -> Nanos.toDecimal(nanos).toPlainString())
                .collect(Collectors.joining(","));
        return Instant.ofEpochMilli(candle.startMs()) + "," + prices + "," + (long) candle.volume() + "\n";
    }

    private static long startMs(LocalDate date) {
        return date.atStartOfDay(ZoneOffset.UTC).toInstant().toEpochMilli();
    }
}
