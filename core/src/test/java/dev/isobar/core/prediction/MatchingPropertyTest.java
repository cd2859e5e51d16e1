package dev.isobar.core.prediction;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isobar.core.Bench;
import dev.isobar.core.Fixtures;
import dev.isobar.core.Micros;
import dev.isobar.core.RandomFeed;
import dev.isobar.core.Side;
import dev.isobar.core.bracket.FillModel;
import dev.isobar.core.market.Book;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.core.market.Ladder;
import dev.isobar.core.market.Level;
import dev.isobar.core.market.MarkSpread;
import dev.isobar.core.order.Fill;
import dev.isobar.core.order.Intent;
import dev.isobar.core.order.Order;
import dev.isobar.core.risk.Limits;
import dev.isobar.core.session.Input;
import dev.isobar.core.session.SessionEvent;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class MatchingPropertyTest {
    private static final List<FillModel> MODELS = List.of(FillModel.IDEAL, FillModel.REALISTIC, FillModel.WORST_CASE);

    /** Liquidity by market and by the side of the YES book that it can fill. */
    private record Pool(String marketId, Side takerSide) {}

    @Property(tries = 150, seed = "6")
    void neverThroughTheLimitNeverMoreThanWasOfferedAndMoneyIsConserved(
            @ForAll long seed, @ForAll @IntRange(max = 2) int model) {
        Bench bench = new Bench(MODELS.get(model), Limits.NONE, null);
        bench.script = RandomFeed::trade;
        bench.start();
        Map<Pool, Long> left = new HashMap<>();
        Map<String, Book> offered = new HashMap<>();
        BookBuilder feed = new BookBuilder(Fixtures.LONDON, MarkSpread.DEFAULT);
        for (FeedEvent event : RandomFeed.events(seed, 120)) {
            int seen = bench.events.size();
            bench.pass(event.timeMs() - bench.nowMs);
            spend(bench, seen, left);
            seen = bench.events.size();
            long traded = event instanceof FeedEvent.Traded trade ? trade.sizeMicros() : 0;
            feed.apply(event, news -> offer(news, offered, left));
            bench.feed(event);
            if (traded > 0) {
                assertThat(fills(bench, seen).mapToLong(Fill::qtyMicros).sum())
                        .as("filled by one trade")
                        .isLessThanOrEqualTo(traded);
            } else {
                spend(bench, seen, left);
            }
            assertThat(bench.account().availableCashMicros())
                    .as("cash, give or take the rounding of fees")
                    .isGreaterThan(-Micros.CENT / 10);
        }
        long holdings = bench.account().positions().stream()
                .mapToLong(held -> held.marketId().equals("mild") ? held.yesMicros() : held.noMicros())
                .sum();
        long pairs = bench.orders().values().stream()
                .mapToLong(order -> order.intent() instanceof Intent.Limit
                        ? 0
                        : order.intent() instanceof Intent.Mint ? -order.filledQtyMicros() : order.filledQtyMicros())
                .sum();
        long trading = fills(bench, 0)
                .mapToLong(fill ->
                        (fill.side() == Side.BUY ? -1 : 1) * Micros.notional(fill.qtyMicros(), fill.priceMicros())
                                - fill.feeMicros())
                .sum();
        bench.resolve(100);

        BigDecimal gained = bench.cash().subtract(Bench.CASH);
        assertThat(gained).isEqualByComparingTo(Micros.toDecimal(trading + pairs + holdings));
        assertThat(bench.all(SessionEvent.TradeClosed.class).stream()
                        .map(closed -> closed.trade().pnl())
                        .reduce(BigDecimal.ZERO, BigDecimal::add))
                .isEqualByComparingTo(gained);
        Map<String, Order> orders = bench.orders();
        assertThat(fills(bench, 0)).isNotEmpty().allSatisfy(fill -> {
            Intent.Limit terms = (Intent.Limit) orders.get(fill.orderId()).intent();
            assertThat((fill.side() == Side.BUY ? 1 : -1) * (Micros.ofCents(terms.limitPxCents()) - fill.priceMicros()))
                    .isNotNegative();
            assertThat(orders.get(fill.orderId()).filledQtyMicros()).isLessThanOrEqualTo(Micros.of(terms.qty()));
        });
    }

    /** A level that the feed has set afresh adds its size to what may be taken, up to what the whole side holds. */
    private static void offer(Input.News news, Map<String, Book> offered, Map<Pool, Long> left) {
        if (news instanceof Input.BookChanged(int bracket, Book book)) {
            String marketId = Fixtures.LONDON.markets().get(bracket).marketId();
            Book before = Objects.requireNonNullElse(offered.put(marketId, book), Book.UNSEEN);
            for (Side side : Side.values()) {
                Ladder ladder = book.ladder(side);
                Ladder old = before.ladder(side);
                long fresh = IntStream.range(0, ladder.count())
                        .filter(rank -> old.rankOf(ladder.priceMicros(rank)) < 0
                                || old.stamp(old.rankOf(ladder.priceMicros(rank))) != ladder.stamp(rank))
                        .mapToLong(ladder::sizeMicros)
                        .sum();
                long whole =
                        ladder.levels().stream().mapToLong(Level::sizeMicros).sum();
                left.compute(
                        new Pool(marketId, side.opposite()),
                        (pool, size) -> Math.min(whole, fresh + Objects.requireNonNullElse(size, 0L)));
            }
        }
    }

    private static void spend(Bench bench, int from, Map<Pool, Long> left) {
        fills(bench, from)
                .forEach(fill -> assertThat(left.merge(
                                new Pool(fill.marketId(), fill.outcome().mirror(fill.side())),
                                -fill.qtyMicros(),
                                Long::sum))
                        .as("left in the book")
                        .isNotNegative());
    }

    private static Stream<Fill> fills(Bench bench, int from) {
        return bench.events.stream()
                .skip(from)
                .filter(SessionEvent.Filled.class::isInstance)
                .map(event -> ((SessionEvent.Filled) event).fill());
    }
}
