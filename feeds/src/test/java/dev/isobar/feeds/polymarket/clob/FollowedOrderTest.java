package dev.isobar.feeds.polymarket.clob;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isobar.core.Micros;
import dev.isobar.core.Side;
import dev.isobar.core.gateway.Settlement;
import dev.isobar.core.gateway.VenueReport;
import dev.isobar.core.market.Level;
import dev.isobar.core.order.OrderStatus;
import dev.isobar.core.order.Outcome;
import dev.isobar.core.order.TimeInForce;
import dev.isobar.core.polymarket.ClobOrder;
import dev.isobar.core.polymarket.Contract;
import dev.isobar.feeds.gateway.Fence;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class FollowedOrderTest {
    private static final String HASH = "0xabc";
    private static final long MUCH_LATER_NANOS = TimeUnit.HOURS.toNanos(1);

    private final List<VenueReport> reports = new ArrayList<>();
    private final FollowedOrder order = new FollowedOrder(
            HASH,
            new ClobOrder(
                    new Contract("m", "v1", "", "1", "2", true),
                    Outcome.YES,
                    Side.BUY,
                    Micros.of(10),
                    400_000,
                    Micros.CENT,
                    TimeInForce.GTC,
                    false,
                    null,
                    1,
                    1),
            System.nanoTime(),
            new Fence(Duration.ofMinutes(1), Duration.ofMinutes(1)),
            reports::add);

    private static ClobMessages.VenueOrder news(ClobMessages.BookStatus status, long matched) {
        return new ClobMessages.VenueOrder(HASH, "1", Side.BUY, 400_000, Micros.of(10), Micros.of(matched), status);
    }

    @BeforeEach
    void post() {
        order.beginPosting();
    }

    @Test
    void aCancelWaitsForTheFillThatItOvertook() {
        VenueReport.Matched fill =
                new VenueReport.Matched(HASH, "t", List.of(new Level(400_000, Micros.of(4))), true, Settlement.PENDING);
        order.hear(news(ClobMessages.BookStatus.CANCELLED, 4));
        order.hear(news(ClobMessages.BookStatus.LIVE, 0));
        assertThat(reports).isEmpty();

        order.hear(fill, 1);
        order.hear(fill, 1);
        order.answered(new ClobMessages.Answer.Taken(HASH));
        assertThat(reports)
                .containsExactly(
                        new VenueReport.Accepted(HASH, HASH),
                        fill,
                        new VenueReport.Ended(HASH, OrderStatus.CANCELLED, "cancelled at the venue"));
    }

    @Test
    void anOrderInDoubtIsGivenUpOnlyByASecondReadingAfterTheSettleTime() {
        order.answered(new ClobMessages.Answer.Unknown("timeout"));
        order.notFound(System.nanoTime() + MUCH_LATER_NANOS);
        order.notFound(System.nanoTime());
        assertThat(reports).containsExactly(new VenueReport.Unanswered(HASH, "timeout"));

        order.notFound(System.nanoTime() + MUCH_LATER_NANOS);
        assertThat(reports.getLast()).isInstanceOf(VenueReport.NeverArrived.class);
    }

    @Test
    void aMatchWhoseTradesNeverComeIsADiscrepancy() {
        order.hear(news(ClobMessages.BookStatus.MATCHED, 10));
        order.checkTrades(System.nanoTime());
        order.checkTrades(System.nanoTime());
        assertThat(reports).isEmpty();

        order.checkTrades(System.nanoTime() + MUCH_LATER_NANOS);
        assertThat(reports).hasExactlyElementsOfTypes(VenueReport.Discrepancy.class, VenueReport.Ended.class);
    }

    @Test
    void anOrderThatTheVenueKnowsByAnotherHashIsADiscrepancy() {
        order.answered(new ClobMessages.Answer.Taken("0xdef"));
        assertThat(reports).hasExactlyElementsOfTypes(VenueReport.Accepted.class, VenueReport.Discrepancy.class);
    }

    @Test
    void anOrderThatIsCancelledAsItIsPlacedWaitsForItsTrades() {
        VenueReport.Matched fill = new VenueReport.Matched(
                HASH, "t", List.of(new Level(400_000, Micros.of(7))), false, Settlement.PENDING);
        order.answered(new ClobMessages.Answer.Cancelled(1));
        assertThat(reports).isEmpty();

        order.hear(fill, 1);
        assertThat(reports)
                .containsExactly(fill, new VenueReport.Ended(HASH, OrderStatus.CANCELLED, "cancelled at the venue"));
    }

    /** The venue's own example of a reply gives amounts for an order that has not traded. */
    @Test
    void theRecordOfACancelledOrderOutranksTheAmountsInItsReply() {
        order.answered(new ClobMessages.Answer.Cancelled(1));
        assertThat(order.shouldBeListed()).isTrue();

        order.hear(news(ClobMessages.BookStatus.CANCELLED, 0));
        assertThat(reports)
                .containsExactly(new VenueReport.Ended(HASH, OrderStatus.CANCELLED, "cancelled at the venue"));
    }

    @Test
    void aReplyThatSaysCancelledOutranksTheEventOfItsPlacement() {
        order.hear(news(ClobMessages.BookStatus.LIVE, 0));
        order.answered(new ClobMessages.Answer.Cancelled(0));
        assertThat(reports).hasExactlyElementsOfTypes(VenueReport.Accepted.class, VenueReport.Ended.class);
    }

    @Test
    void anOrderThatWasSaidToBeOffTheBookAndIsSeenRestingIsCancelled() {
        order.hear(news(ClobMessages.BookStatus.MATCHED, 0));
        order.hear(news(ClobMessages.BookStatus.LIVE, 0));
        assertThat(order.isCancelDue(System.nanoTime())).isTrue();
    }

    @Test
    void aCancelledOrderOfWhichTheVenueShowsNothingEndsWithoutADiscrepancy() {
        order.answered(new ClobMessages.Answer.Cancelled(1));
        order.notFound(System.nanoTime());
        assertThat(reports).isEmpty();

        order.notFound(System.nanoTime() + MUCH_LATER_NANOS);
        assertThat(reports).hasExactlyElementsOfTypes(VenueReport.Ended.class);
    }
}
