package dev.isobar.api.cli;

import dev.isobar.core.BadInputException;
import dev.isobar.core.fx.Granularity;
import dev.isobar.core.fx.Nanos;
import dev.isobar.core.fx.Quote;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.feeds.recording.RecordingWriter;
import dev.isobar.simulator.Day;
import dev.isobar.simulator.SyntheticDay;
import dev.isobar.simulator.SyntheticPrices;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "simulate",
        description = "Writes synthetic recordings and currency prices, to have something to backtest.")
final class SimulateCommand implements Callable<Integer> {
    private static final int MAX_DAYS = 366;

    @Spec
    private CommandSpec spec;

    @Option(names = "--out", required = true, paramLabel = "DIR", description = "The folder to write to.")
    private Path out = Path.of("");

    @Option(names = "--cities", split = ",", paramLabel = "CITY", description = "Default: london,nyc.")
    private List<String> cities = List.of("london", "nyc");

    @Option(names = "--from", paramLabel = "DATE", description = "The first day (default: 2026-06-01).")
    private LocalDate from = LocalDate.of(2026, 6, 1);

    @Option(names = "--days", paramLabel = "N", description = "Default: 3.")
    private int days = 3;

    @Option(names = "--seed", paramLabel = "N", description = "The same seed gives the same files (default: 1).")
    private long seed = 1;

    @Override
    public Integer call() throws IOException {
        if (days < 1 || days > MAX_DAYS) {
            throw new BadInputException("--days must be from 1 to " + MAX_DAYS + ", and is " + days);
        }
        Files.createDirectories(out);
        for (String city : cities) {
            for (int day = 0; day < days; day++) {
                write(SyntheticDay.generate(city, from.plusDays(day), seed));
            }
        }
        writePrices();
        spec.commandLine().getErr().println("Try: isobar backtest london-weather-brackets " + out);
        spec.commandLine().getErr().println(" or: isobar backtest ma-cross " + out);
        return 0;
    }

    private void write(Day day) throws IOException {
        Path file = out.resolve(
                "synthetic-" + day.event().city() + "-" + day.event().date() + ".jsonl");
        try (RecordingWriter writer = RecordingWriter.create(file, day.event(), day.startMs(), true)) {
            for (FeedEvent event : day.events()) {
                writer.write(event);
            }
        }
        spec.commandLine().getOut().println(file);
    }

    /** A tick a minute for each instrument. */
    private void writePrices() throws IOException {
        Path file = out.resolve("synthetic-fx-" + from + ".csv");
        SyntheticPrices prices = new SyntheticPrices(seed);
        long startMs = from.toEpochDay() * Granularity.D.lengthMs();
        try (Writer csv = Files.newBufferedWriter(file)) {
            csv.write("time,instrument,bid,ask\n");
            for (long timeMs = startMs;
                    timeMs < startMs + days * Granularity.D.lengthMs();
                    timeMs += Granularity.M1.lengthMs()) {
                for (Quote quote : prices.next(timeMs)) {
                    csv.write(Instant.ofEpochMilli(timeMs) + "," + quote.instrument() + ","
                            + Nanos.toDecimal(quote.bidNanos()) + "," + Nanos.toDecimal(quote.askNanos()) + "\n");
                }
            }
        }
        spec.commandLine().getOut().println(file);
    }
}
