package dev.isobar.cli;

import dev.isobar.host.sandbox.CompilerWarmUp;
import dev.isobar.host.sandbox.SandboxEngine;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;

/** The run from which the launcher has the JDK make its cache for long price files. It is long enough to be compiled. */
public final class PriceTrainingRun {
    private static final int TICKS = 300_000;
    private static final Instant START = Instant.parse("2024-01-02T00:00:00Z");

    private PriceTrainingRun() {}

    /** The one argument is a folder to work in. */
    public static void main(String[] args) throws IOException {
        CompilerWarmUp.start();
        Path prices = Path.of(args[0], "synthetic-EURUSD.csv");
        try (Writer csv = Files.newBufferedWriter(prices)) {
            csv.write("time,bid,ask\n");
            for (long n = 0; n < TICKS; n++) {
                long points = 110_000 + Math.abs(n % 20_000 - 10_000) / 20 + n % 7;
                csv.write(START.plusMillis(701 * n) + "," + BigDecimal.valueOf(points, 5) + ","
                        + BigDecimal.valueOf(points + 10, 5) + "\n");
            }
        }
        PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
        int exitCode =
                Main.run(nowhere, nowhere, "backtest", "ma-cross", prices.toString(), "--data", args[0], "--json");
        // A cache with which strategies are only interpreted would be worse than none.
        System.exit(SandboxEngine.compiles() ? exitCode : Main.FAILED);
    }
}
