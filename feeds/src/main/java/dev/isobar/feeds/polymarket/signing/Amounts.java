package dev.isobar.feeds.polymarket.signing;

import dev.isobar.core.Micros;
import dev.isobar.core.Side;
import dev.isobar.core.polymarket.ClobOrder;

/** What an order gives and what it wants, in millionths. */
public record Amounts(long makerMicros, long takerMicros) {
    private static final long TWO_DECIMALS = 10_000;
    private static final long THREE_DECIMALS = 1_000;
    private static final long FOUR_DECIMALS = 100;

    /**
     * A size of two decimals times a price on the tick never has more decimals than that tick allows, so most orders need no
     * rounding. A FOK or FAK buy is whole cents, for shares to four decimals at most, however fine the tick. Those are
     * rounded down: rounded up, the price that they imply would fall just short of the ask.
     */
    public static Amounts of(ClobOrder order) {
        long shares = roundDown(order.qtyMicros(), TWO_DECIMALS);
        long worth = Micros.notional(shares, order.priceMicros());
        if (order.side() == Side.SELL) {
            return new Amounts(shares, worth);
        } else if (order.tif().rests()) {
            return new Amounts(worth, shares);
        }
        long money = roundDown(worth, TWO_DECIMALS);
        long step = order.tickMicros() >= 10 * Micros.CENT ? THREE_DECIMALS : FOUR_DECIMALS;
        return new Amounts(money, roundDown(Micros.proRata(money, Micros.ONE, order.priceMicros()), step));
    }

    public long sharesMicros(Side side) {
        return side == Side.BUY ? takerMicros : makerMicros;
    }

    private static long roundDown(long micros, long step) {
        return micros - micros % step;
    }
}
