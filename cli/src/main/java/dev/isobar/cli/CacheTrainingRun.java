package dev.isobar.cli;

import java.io.PrintWriter;
import java.io.Writer;

/** The run from which the launcher has the JDK make its start-up cache: a small backtest of each style. */
public final class CacheTrainingRun {
    private CacheTrainingRun() {}

    /** The one argument is a folder to work in. */
    public static void main(String[] args) {
        PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
        Main.run(nowhere, nowhere, "--help");
        Main.run(nowhere, nowhere, "simulate", "--out", args[0], "--cities", "london", "--days", "1");
        int weather =
                Main.run(nowhere, nowhere, "backtest", "london-weather-brackets", args[0], "--data", args[0], "--json");
        int fx = Main.run(nowhere, nowhere, "backtest", "ma-cross", args[0], "--data", args[0]);
        System.exit(Math.max(weather, fx));
    }
}
