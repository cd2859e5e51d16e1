package dev.isobar.core;

import dev.isobar.core.market.Event;
import dev.isobar.core.market.FeeSchedule;
import dev.isobar.core.market.Level;
import dev.isobar.core.order.Intent;
import dev.isobar.core.order.Outcome;
import dev.isobar.core.order.TimeInForce;
import dev.isobar.core.weather.Bracket;
import dev.isobar.core.weather.BracketMarket;
import dev.isobar.core.weather.TemperatureQuestion;
import dev.isobar.core.weather.TemperatureUnit;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.IntStream;

/** A small event, and short ways to write its prices, books and orders. */
public final class Fixtures {
    public static final FeeSchedule FIVE_PERCENT = new FeeSchedule(new BigDecimal("0.05"), 1);
    public static final Event LONDON = TemperatureQuestion.newEvent(
            "london-test",
            "london",
            LocalDate.of(2026, 8, 11),
            TemperatureUnit.C,
            "EGLC",
            ZoneId.of("Europe/London"),
            List.of(market("warm", 21, null), market("cold", null, 19), market("mild", 20, 20)));
    public static final long NOON_MS = TemperatureQuestion.of(LONDON).dayStartMs() + 12 * 3_600_000;

    private Fixtures() {}

    public static BracketMarket market(String id, Integer low, Integer high) {
        return new BracketMarket(
                id, id, new Bracket(low, high, TemperatureUnit.C), Micros.CENT, Micros.of(5), FIVE_PERCENT);
    }

    public static long cents(double cents) {
        return Micros.ofCents(BigDecimal.valueOf(cents));
    }

    public static long shares(double shares) {
        return Micros.of(BigDecimal.valueOf(shares));
    }

    /** Pairs of price and size. */
    public static List<Level> levels(double... pairs) {
        return IntStream.range(0, pairs.length / 2)
                .mapToObj(i -> new Level(cents(pairs[2 * i]), shares(pairs[2 * i + 1])))
                .toList();
    }

    public static Intent.Limit order(
            String marketId, Side side, Outcome outcome, double qty, double cents, TimeInForce tif) {
        return new Intent.Limit(
                marketId, outcome, side, BigDecimal.valueOf(qty), BigDecimal.valueOf(cents), tif, false, null, null);
    }

    public static Intent.Limit buy(double qty, double cents, TimeInForce tif) {
        return order("mild", Side.BUY, Outcome.YES, qty, cents, tif);
    }

    public static Intent.Limit sell(double qty, double cents, TimeInForce tif) {
        return order("mild", Side.SELL, Outcome.YES, qty, cents, tif);
    }
}
