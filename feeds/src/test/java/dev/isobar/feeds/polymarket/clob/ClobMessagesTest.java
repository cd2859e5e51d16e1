package dev.isobar.feeds.polymarket.clob;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isobar.core.order.OrderStatus;
import dev.isobar.feeds.HttpReply;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ClobMessagesTest {
    private static List<ClobMessages.Answer> answers(int status, String body, int count) {
        return ClobMessages.answers(new HttpReply("Polymarket", status, body.replace('\'', '"')), count);
    }

    /** Polymarket/rs-clob-client 114. */
    @Test
    void successWithAnErrorIsARejection() {
        assertThat(answers(
                        200,
                        "[{'success':true,'orderID':'','errorMsg':'invalid amounts'},{'success':true,'orderID':'0x1','errorMsg':''}]",
                        2))
                .containsExactly(
                        new ClobMessages.Answer.Refused(OrderStatus.REJECTED, "invalid amounts"),
                        new ClobMessages.Answer.Taken("0x1"));
    }

    @Test
    void whatIsNotAPlainRefusalLeavesTheOrderInDoubt() {
        assertThat(List.of(
                        answers(502, "<html>", 1),
                        answers(200, "<html>", 1),
                        answers(200, "[]", 1),
                        answers(408, "{}", 1),
                        answers(200, "{'success':true,'orderID':''}", 1),
                        answers(400, "{'error':'order 0x1 is invalid. Duplicated.'}", 1)))
                .allSatisfy(
                        answer -> assertThat(answer).singleElement().isInstanceOf(ClobMessages.Answer.Unknown.class));
        assertThat(answers(503, "{'error':'Trading is currently cancel-only'}", 1))
                .singleElement()
                .isInstanceOf(ClobMessages.Answer.Refused.class);
    }

    @Test
    void aBucketAllowsItsBurstAndThenItsRate() {
        TokenBucket bucket = new TokenBucket(40, 60, 0);
        assertThat(IntStream.range(0, 100).filter(_ -> bucket.take(0)).count()).isEqualTo(60);
        assertThat(IntStream.range(0, 100).filter(_ -> bucket.take(510_000_000)).count())
                .isEqualTo(20);
        assertThat(IntStream.range(0, 100)
                        .filter(_ -> bucket.take(60_000_000_000L))
                        .count())
                .isEqualTo(60);
    }

    @Test
    void aKillCancelsOneOrderWhateverItsStatusAndSettlesNothingOfABatch() {
        for (String words : List.of(
                "FOK orders are filled or killed",
                "there are no matching orders",
                "no orders found to match with FAK order")) {
            String body = "{'error':'" + words + "'}";
            assertThat(answers(500, body, 1))
                    .containsExactly(new ClobMessages.Answer.Refused(OrderStatus.CANCELLED, words));
            assertThat(answers(500, body, 2)).hasOnlyElementsOfType(ClobMessages.Answer.Unknown.class);
        }
    }

    @Test
    void aCancelledPlacementSaysHowManyTradesToAwait() {
        assertThat(answers(200, """
                [{'orderID':'0x1','status':'canceled','makingAmount':'','takingAmount':''},
                 {'orderID':'0x2','status':'CANCELLED','takingAmount':'7'},
                 {'orderID':'0x3','status':'canceled','tradeIDs':['a','b'],'errorMsg':'self-trade'}]""", 3))
                .containsExactly(
                        new ClobMessages.Answer.Cancelled(0),
                        new ClobMessages.Answer.Cancelled(1),
                        new ClobMessages.Answer.Cancelled(2));
    }
}
