package dev.isobar.backtest;

import dev.isobar.core.Micros;
import dev.isobar.core.bracket.FillModel;
import java.util.ArrayList;
import java.util.List;

/** What a backtest took for granted, in words. */
final class Assumptions {
    static final String SYNTHETIC = "The data is synthetic: a result on it says nothing about a real market.";

    private Assumptions() {}

    static List<String> of(BacktestPlan plan, boolean synthetic, boolean sawMarks, boolean settled, boolean corrected) {
        FillModel fills = plan.preset().fills();
        List<String> texts = new ArrayList<>();
        if (synthetic) {
            texts.add(SYNTHETIC);
        }
        texts.add("Preset " + plan.preset().word() + ": "
                + (fills.latencyMs() + fills.cancelLatencyMs() == 0
                        ? "no latency."
                        : "orders arrive after " + fills.latencyMs() + " ms, and cancels after "
                                + fills.cancelLatencyMs() + " ms.")
                + (fills.minMarketableBuyMicros() == 0
                        ? ""
                        : " A buy that crosses the book must be worth $"
                                + Micros.toDecimal(fills.minMarketableBuyMicros()) + "."));
        texts.add(
                "An order walks the book and pays the venue's taker fee. What it takes stays taken until the feed sets that level again; the market does not react.");
        texts.add(
                fills.queuePosition()
                        ? "A resting order fills, with no fee, once the size ahead of it has traded or the market trades through it."
                        : "A resting order fills, with no fee, as soon as a trade or the book reaches its price.");
        if (sawMarks) {
            texts.add("The data has marks with no depth. Each became a book with one level a side, of "
                    + Micros.toDecimal(plan.marks().depthMicros()) + " shares, around a spread of "
                    + Micros.toCents(fills.widen(plan.marks()).spreadMicros()) + " cents rounded outwards to the tick."
                    + (fills.markSlippageMicros() == 0
                            ? ""
                            : " A taker's price there slips by up to " + Micros.toCents(fills.markSlippageMicros())
                                    + " cents, in whole ticks and within its limit."));
        }
        if (corrected) {
            texts.add(
                    "Forecasts are corrected by each model's past errors at the station, on those days in this data that had already settled.");
        }
        if (!settled) {
            texts.add("The data ends before resolution, so open positions count at their last mid price.");
        }
        return texts;
    }
}
