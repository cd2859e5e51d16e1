package dev.isobar.actors.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isobar.actors.session.DrivenSession.Mode;
import dev.isobar.core.risk.Limits;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The machine's clock is a day fast for a moment, and is then put right. */
class ClockJumpTest {
    private static final long DAY_MS = 86_400_000;

    private static void putRight(DrivenSession session, boolean restarts) {
        session.nowMs -= DAY_MS;
        if (restarts) {
            session.kill();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void ordersOnTheirWayArriveAndTheOrderRateMovesOn(boolean restarts) {
        String buy = "[{'kind': 'order', 'outcome': 'YES', 'side': 'buy', 'qty': 5, 'limitPx': 42, 'tif': 'FAK'}]";
        try (DrivenSession session = DrivenSession.ofBrackets(
                Mode.PAPER,
                new Limits(null, null, null, null, 1),
                "intents",
                "{'ticks': [%s, [], %s]}".formatted(buy, buy))) {
            session.nowMs += DAY_MS;
            session.step(session.bookOf(0, 40, 42));
            putRight(session, restarts);

            session.book(0, 40, 42).pass(60_000).book(0, 40, 42);

            assertThat(session.orderLines()).containsExactly("m0 filled", "m0 filled");
            assertThat(session.logs()).anyMatch(line -> line.contains("clock went back by 86400 seconds"));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aCallbackThatAwaitsAnOrderAndATimerGoesOn(boolean restarts) {
        try (DrivenSession session = DrivenSession.ofCurrencies(
                Mode.PAPER, Limits.NONE, "dealer", "{'ticks': [['buy 1'], ['sleep', 'buy 2']]}")) {
            session.nowMs += DAY_MS;
            session.step(session.quoteOf("EUR_USD", 1, true));
            putRight(session, restarts);
            session.quote(1).pass(2_000);

            assertThat(session.orderLines()).containsExactly("buy 1 market filled", "buy 2 market filled");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anIntervalKeepsFiring(boolean restarts) {
        try (DrivenSession session = DrivenSession.ofBrackets(Mode.PAPER, Limits.NONE, "eager", "{'timer': true}")) {
            session.nowMs += DAY_MS;
            session.step();
            putRight(session, restarts);

            assertThat(session.book(0, 40, 42).pass(1_200).orderLines()).containsExactly("m0 filled");
        }
    }
}
