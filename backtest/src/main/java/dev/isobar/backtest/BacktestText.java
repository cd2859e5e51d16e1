package dev.isobar.backtest;

import dev.isobar.backtest.engine.RunResult;
import dev.isobar.backtest.engine.Statistics;
import java.io.PrintWriter;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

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
                result.returnPct(),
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
        out.printf(Locale.ROOT, "  Ticks          %,12d%n%n", total.ticks());
        printStatistics(result, out);
        printScores(result.scores(), out);
        out.println("Assumptions");
        result.assumptions().forEach(text -> out.println("  - " + text));
    }

    private static void printStatistics(BacktestResult result, PrintWriter out) {
        Statistics statistics = result.statistics();
        Double winRate = result.winRate();
        out.printf(
                "  Win rate       %12s%n  Profit factor  %12s%n",
                estimate("%.1f%%", winRate == null ? null : 100 * winRate), estimate("%.2f", result.profitFactor()));
        out.printf(
                "  Sharpe         %12s   (annualised, from %d %s)%n  Sortino        %12s%n",
                estimate("%.2f", statistics.sharpe()),
                statistics.days(),
                statistics.days() == 1 ? "day" : "days",
                estimate("%.2f", statistics.sortino()));
        out.printf(
                "  Profit, 95%%    %12s   to %s%n%n",
                estimate("%+,.2f", statistics.profitLow()), estimate("%+,.2f", statistics.profitHigh()));
    }

    private static void printScores(Scores scores, PrintWriter out) {
        if (scores.samples().isEmpty()) {
            return;
        }
        boolean corrected = scores.isCorrected();
        out.printf(
                "Brier score, lower is better%n  Hours ahead  Samples   Model%s  Market%n",
                corrected ? "  Corrected" : "");
        scores.rows()
                .forEach(row -> out.printf(
                        Locale.ROOT,
                        "  %11s %8d %7.3f%s %7.3f%n",
                        Objects.toString(row.hoursAhead(), "all"),
                        row.samples(),
                        row.model(),
                        corrected ? estimate("%11.3f", row.corrected()) : "",
                        row.market()));
        out.println();
    }

    private static String estimate(String format, @Nullable Double value) {
        return value == null ? "-" : String.format(Locale.ROOT, format, value);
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
