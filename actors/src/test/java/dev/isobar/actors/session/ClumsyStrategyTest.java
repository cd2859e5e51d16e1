package dev.isobar.actors.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.isobar.actors.session.DrivenSession.Mode;
import dev.isobar.core.order.Order;
import dev.isobar.core.risk.Limits;
import java.util.List;
import org.junit.jupiter.api.Test;

class ClumsyStrategyTest {
    private static final String BID =
            "{'kind': 'order', 'outcome': 'YES', 'side': 'buy', 'qty': 5, 'limitPx': 9, 'tif': 'GTC', ";

    private static DrivenSession submitting(String... intents) {
        return DrivenSession.ofBrackets(Mode.PAPER, Limits.NONE, "intents", "{'ticks': [" + List.of(intents) + "]}")
                .book(0, 40, 42);
    }

    @Test
    void anIntentsUnknownFieldIsWarnedOfOnceAndTheOrderGoesAhead() {
        try (DrivenSession session = submitting(
                BID + "'postonly': true}", BID + "'postonly': true}", "{'kind': 'mint', 'qty': 1, 'colour': 1}")) {
            assertThat(session.orderLines()).containsExactly("m0 open", "m0 open", "m0 filled");
            assertThat(session.logs())
                    .containsExactly(
                            "An intent has the unknown field \"postonly\", which is ignored. Did you mean \"postOnly\"?",
                            "An intent has the unknown field \"colour\", which is ignored. Its fields are kind, marketId, qty, reason");
        }
    }

    @Test
    void soIsACurrencyOrders() {
        String ticks = "{'ticks': [['buy 1 limit 1 prise', 'buy 1 limit 1 prise']]}";
        try (DrivenSession session = DrivenSession.ofCurrencies(Mode.PAPER, Limits.NONE, "dealer", ticks)) {
            assertThat(session.quote(1.1).orderLines()).containsExactly("buy 1 limit open", "buy 1 limit open");
            assertThat(session.logs())
                    .containsExactly(
                            "An order has the unknown field \"prise\", which is ignored. Did you mean \"price\"?");
        }
    }

    @Test
    void textIsCutBetweenCharactersAndAHalfOfOneIsReplaced() {
        String padding = "x".repeat(499);
        try (DrivenSession session = submitting(
                BID + "'reason': '" + padding + "🌧'}", BID + "'reason': 'a\\ud83cb', 'marketId': '\\udf27'}")) {
            List<Order> orders = List.copyOf(session.orders.values());

            assertThat(orders).extracting(order -> order.intent().reason()).containsExactly(padding, "a�b");
            assertThat(UTF_8.newEncoder().canEncode(orders.toString())).isTrue();
        }
    }
}
