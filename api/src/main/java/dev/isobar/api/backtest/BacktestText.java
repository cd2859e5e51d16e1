package dev.isobar.api.backtest;

import dev.isobar.core.backtest.RunResult;
import java.io.PrintWriter;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** A backtest's result, for a person at a terminal. */
public final class BacktestText {
    private static final int MAX_RUNS_SHOWN = 10;

    private BacktestText() {}

    public static void print(BacktestResult result, PrintWriter out) {
        RunResult total = result.total();
        long settled =
                result.runs().stream().filter(run -> run.result().settled()).count();
        out.printf(
                Locale.ROOT,
                "%s: %d %s%s, preset %s%n%n",
                result.strategy(),
                result.runs().size(),
                result.runs().size() == 1 ? "run" : "runs",
                settled == 0 ? "" : ", " + settled + " settled",
                result.preset().word());
        printRuns(result.runs(), out);
        out.printf(
                Locale.ROOT,
                "  Profit         %+,12.2f   (%+.2f%% of %,.2f)%n",
                total.pnl(),
                100 * total.pnl().doubleValue() / total.initialCash().doubleValue(),
                total.initialCash());
        out.printf(Locale.ROOT, "  Final equity   %,12.2f%n", total.finalEquity());
        out.printf(Locale.ROOT, "  Fees           %,12.2f%n", total.fees());
        out.printf(
                Locale.ROOT,
                "  Max drawdown   %,12.2f%s%n",
                total.maxDrawdown(),
                result.runs().size() > 1 ? "   (the runs' drawdowns, summed)" : "");
        out.printf(Locale.ROOT, "  Closed trades  %,12d   (%+,.2f)%n", total.closedTrades(), total.closedPnl());
        out.printf(
                Locale.ROOT,
                "  Orders         %,12d   (%,d denied, %,d fills)%n",
                total.orders(),
                total.denied(),
                total.fills());
        out.printf(Locale.ROOT, "  Ticks          %,12d%n%nAssumptions%n", total.ticks());
        result.assumptions().forEach(text -> out.println("  - " + text));
    }

    /** Of many runs, the best and the worst. */
    private static void printRuns(List<BacktestResult.Run> runs, PrintWriter out) {
        if (runs.size() == 1) {
            return;
        }
        List<BacktestResult.Run> ranked = runs.stream()
                .sorted(Comparator.comparing(
                                (BacktestResult.Run run) -> run.result().pnl())
                        .reversed())
                .toList();
        int hidden = Math.max(0, ranked.size() - MAX_RUNS_SHOWN);
        for (int rank = 0; rank < ranked.size(); rank++) {
            BacktestResult.Run run = ranked.get(rank);
            if (rank < MAX_RUNS_SHOWN / 2 || rank >= MAX_RUNS_SHOWN / 2 + hidden) {
                out.printf(
                        Locale.ROOT,
                        "  %+,10.2f %5d fills  %s%n",
                        run.result().pnl(),
                        run.result().fills(),
                        run.name());
            } else if (rank == MAX_RUNS_SHOWN / 2) {
                out.printf(Locale.ROOT, "         ... %d more; --json has them all%n", hidden);
            }
        }
        out.println();
    }
}
