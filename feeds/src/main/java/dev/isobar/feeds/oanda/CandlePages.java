package dev.isobar.feeds.oanda;

import dev.isobar.core.market.Candle;
import dev.isobar.core.market.CandleQuery;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.stream.Stream;

/** Answers a {@link CandleQuery} with as many requests as it takes, of at most 5,000 candles each. */
final class CandlePages {
    /** OANDA refuses an end time in its future, so one that is near the present is left out. */
    private static final Duration CLOCK_MARGIN = Duration.ofHours(1);

    private final CandleQuery query;
    private final Function<Map<String, String>, CompletionStage<List<Candle>>> fetch;

    /** @param fetch gives the complete candles for a {@code count}, and perhaps a {@code from} or a {@code to} */
    CandlePages(CandleQuery query, Function<Map<String, String>, CompletionStage<List<Candle>>> fetch) {
        this.query = query;
        this.fetch = fetch;
    }

    CompletionStage<List<Candle>> read() {
        long lengthMs = query.granularity().lengthMs();
        // Two more, for a period that either end cuts.
        long periods = query.isRange() ? query.toMs() / lengthMs - query.fromMs() / lengthMs + 2 : Long.MAX_VALUE;
        if (periods <= CandleQuery.MAX_COUNT) {
            return fetch.apply(Map.of("count", Long.toString(periods), "from", time(query.fromMs())))
                    .thenApply(this::wanted);
        }
        // One more, as the last is usually not complete.
        String count = Long.toString(Math.min(query.count() + 1L, CandleQuery.MAX_COUNT));
        boolean endsInThePast = query.toMs() < System.currentTimeMillis() - lengthMs - CLOCK_MARGIN.toMillis();
        return fetch.apply(endsInThePast ? Map.of("count", count, "to", time(query.toMs())) : Map.of("count", count))
                .thenCompose(page -> extendBack(List.of(), page));
    }

    /** It goes on only while each page brings older candles. */
    private CompletionStage<List<Candle>> extendBack(List<Candle> later, List<Candle> page) {
        List<Candle> older = page.stream()
                .filter(candle ->
                        later.isEmpty() || candle.startMs() < later.getFirst().startMs())
                .toList();
        List<Candle> all = Stream.concat(older.stream(), later.stream()).toList();
        List<Candle> found = wanted(all);
        if (older.isEmpty() || found.size() == query.count() || all.getFirst().startMs() <= query.fromMs()) {
            return CompletableFuture.completedFuture(found);
        }
        int count = Math.min(query.count() - found.size() + 1, CandleQuery.MAX_COUNT);
        long toMs = Math.min(all.getFirst().startMs(), query.toMs());
        return fetch.apply(Map.of("count", Integer.toString(count), "to", time(toMs)))
                .thenCompose(next -> extendBack(all, next));
    }

    private List<Candle> wanted(List<Candle> candles) {
        List<Candle> covered = candles.stream().filter(query::covers).toList();
        return covered.subList(Math.max(0, covered.size() - query.count()), covered.size());
    }

    private static String time(long timeMs) {
        return Instant.ofEpochMilli(timeMs).toString();
    }
}
