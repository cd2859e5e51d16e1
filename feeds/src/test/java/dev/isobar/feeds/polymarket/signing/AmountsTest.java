package dev.isobar.feeds.polymarket.signing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isobar.core.Micros;
import dev.isobar.core.Side;
import dev.isobar.core.order.Outcome;
import dev.isobar.core.order.TimeInForce;
import dev.isobar.core.polymarket.ClobOrder;
import dev.isobar.core.polymarket.Contract;
import org.junit.jupiter.api.Test;

/** The three ways in which users of Polymarket's clients reported FOK and FAK buys going wrong. */
class AmountsTest {
    private static Amounts amounts(Side side, long qtyMicros, long priceMicros, TimeInForce tif) {
        return Amounts.of(new ClobOrder(
                new Contract("m", "v1", "", "1", "2", true),
                Outcome.YES,
                side,
                qtyMicros,
                priceMicros,
                priceMicros % Micros.CENT == 0 ? Micros.CENT : 1_000,
                tif,
                false,
                null,
                1,
                1));
    }

    /** Polymarket/py-clob-client 121. */
    @Test
    void aFokBuyPaysWholeCentsWhereTheSameOrderRestsExactly() {
        assertThat(amounts(Side.BUY, 1_740_000, 580_000, TimeInForce.FOK)).isEqualTo(new Amounts(1_000_000, 1_724_100));
        assertThat(amounts(Side.BUY, 1_740_000, 580_000, TimeInForce.GTC)).isEqualTo(new Amounts(1_009_200, 1_740_000));
        assertThat(amounts(Side.SELL, 1_740_000, 580_000, TimeInForce.FOK))
                .isEqualTo(new Amounts(1_740_000, 1_009_200));
    }

    /** Polymarket/py-clob-client-v2 99. */
    @Test
    void aFakBuyHasFourDecimalsOfSharesOnAFineTickToo() {
        assertThat(amounts(Side.BUY, 10_140_000, 985_000, TimeInForce.FAK))
                .isEqualTo(new Amounts(9_980_000, 10_131_900));
    }

    /** Polymarket/py-sdk 291. */
    @Test
    void aFakBuyNeverImpliesLessThanItsLimit() {
        assertThat(amounts(Side.BUY, 14_290_000, 70_000, TimeInForce.FAK))
                .isEqualTo(new Amounts(1_000_000, 14_285_700));
        for (long price = 1_000; price < Micros.ONE; price += 1_000) {
            Amounts amounts = amounts(Side.BUY, 33_330_000, price, TimeInForce.IOC);
            assertThat(amounts.makerMicros() * Micros.ONE).isGreaterThanOrEqualTo(amounts.takerMicros() * price);
        }
    }
}
