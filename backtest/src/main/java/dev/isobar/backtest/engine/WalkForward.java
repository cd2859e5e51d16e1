package dev.isobar.backtest.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Picks the best of several settings on the past alone, and sees how that one does on what came next. */
public final class WalkForward {
    /** {@code choice} indexes the settings. */
    public record Window(int choice, List<DayResult> inSample, List<DayResult> outOfSample) {}

    private WalkForward() {}

    /**
     * Cuts the days into {@code windows + 1} blocks. Each block but the first is judged with the setting that did best on
     * the days that had ended before trading for that block began.
     *
     * @param settings each setting's results, over the same days
     */
    public static List<Window> run(List<List<DayResult>> settings, int windows) {
        int dayCount = settings.getFirst().size();
        int blocks = Math.min(windows + 1, dayCount);
        List<Window> results = new ArrayList<>();
        for (int block = 1; block < blocks; block++) {
            int from = block * dayCount / blocks;
            int to = (block + 1) * dayCount / blocks;
            long decidedAtMs = settings.getFirst().subList(from, to).stream()
                    .mapToLong(DayResult::startMs)
                    .min()
                    .orElseThrow();
            List<List<DayResult>> known = settings.stream()
                    .map(days -> days.subList(0, from).stream()
                            .filter(day -> day.endMs() <= decidedAtMs)
                            .toList())
                    .toList();
            int best = IntStream.range(0, known.size())
                    .reduce((a, b) -> DayResult.profit(known.get(b)) > DayResult.profit(known.get(a)) ? b : a)
                    .orElseThrow();
            if (!known.get(best).isEmpty()) {
                results.add(new Window(best, known.get(best), settings.get(best).subList(from, to)));
            }
        }
        return results;
    }
}
