package dev.isobar.cli;

import dev.isobar.actors.settings.Settings;
import java.io.PrintWriter;
import java.io.Writer;

/** The run from which the launcher has the JDK make its start-up cache: a small backtest of each style, and their tests. */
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
        String starters = Settings.home().resolve("strategies/starters").toString();
        // The cache is of use to backtests even if a user has edited these.
        Main.run(nowhere, nowhere, "test", starters, "--data", args[0]);
        System.exit(Math.max(weather, fx));
    }
}
