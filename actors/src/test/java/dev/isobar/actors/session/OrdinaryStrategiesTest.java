package dev.isobar.actors.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.isobar.actors.session.DrivenSession.Mode;
import dev.isobar.core.account.FxPosition;
import dev.isobar.core.risk.Limits;
import dev.isobar.core.session.Input;
import dev.isobar.core.session.SessionEvent;
import dev.isobar.core.strategy.Reply;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Ordinary strategies under restarts and limits. */
@ParameterizedClass
@EnumSource(Mode.class)
class OrdinaryStrategiesTest {
    private static final Limits EXPOSURE = new Limits(null, BigDecimal.valueOf(10_000), null, null, null);

    @Parameter
    Mode mode;

    private DrivenSession session;

    private DrivenSession fx(String strategy, String config) {
        session = DrivenSession.ofCurrencies(mode, Limits.NONE, strategy, config);
        return session;
    }

    private List<FxPosition> positions() {
        return session.fx().positions();
    }

    private String story() {
        return mode + " " + session.orderLines() + " " + session.logs();
    }

    /** The tick's first order leaves, and the strategy does not hear its result. */
    private DrivenSession tickUnheard(double price) {
        session.hearsAtOnce = false;
        return session.step(session.quoteOf("EUR_USD", price, true));
    }

    /** The order fills while the process is down, or as it comes back. */
    private DrivenSession killAndComeBackAt(double price) {
        session.hearsAtOnce = true;
        return session.kill().quote(price);
    }

    private DrivenSession restart() {
        return session.step(new Input.Start()).pass(800);
    }

    @AfterEach
    void close() {
        session.close();
    }

    @Test
    void aServiceThatIsDownTwiceDoublesNoOrderOfAStrategyThatBuysEachBracket() {
        session = DrivenSession.ofBrackets(mode, Limits.NONE, "each-bracket", "{}");
        session.book(1, 40, 42).book(0, 30, 32);

        session.step(session.replyToFetch(false)).step(new Input.Start());
        session.step(session.replyToFetch(false)).step(new Input.Start());
        session.answerFetches().pass(1_000);

        assertThat(session.orderLines()).as(story()).containsOnlyOnce("m1 filled");
    }

    @Test
    void aCloseThatCrashedTwiceDoesNotStandInForTheCloseOfALaterPosition() {
        fx("swing", "{'level': true, 'bugAt': 1.05}").quote(1).quote(1.05);
        restart();
        restart();

        session.quote(1).quote(1.06);

        assertThat(positions()).as(story()).isEmpty();
    }

    @Test
    void theCloseOfAReversalDoesNotStandInForTheCloseOfTheNewPosition() {
        fx("swing", "{'reverses': true}").quote(1.01).quote(1);
        tickUnheard(1.05);
        if (mode == Mode.LIVE) {
            session.hearVenue(DrivenSession.Death.NONE);
        } else {
            session.pass(260);
        }
        killAndComeBackAt(1.05);
        assertThat(positions()).as(story()).hasSize(1);

        session.quote(1.02);

        assertThat(positions()).as(story()).isEmpty();
    }

    @Test
    void anEntryThatWasStoppedOutDoesNotStandInForTheNextWeeksEntry() {
        fx("swing", "{}").quote(1.01);
        tickUnheard(1);
        if (mode == Mode.LIVE) {
            session.hearVenue(DrivenSession.Death.NONE);
        } else {
            session.pass(260);
        }
        killAndComeBackAt(1).quote(0.98);
        assertThat(positions()).as(story()).isEmpty();

        session.pass(7 * 86_400_000L).quote(1.01).quote(0.999).quote(0.98);

        assertThat(positions()).as(story()).isEmpty();
    }

    @Test
    void aStopFromRecoverIsNotPlacedAgainByTheRepeatedTick() {
        fx("recovers", "{}");
        tickUnheard(1);
        comeBackOnceFilled();

        assertThat(session.orderLines()).as(story()).containsOnlyOnce("sell 1000 stop open");
    }

    @Test
    void aRepeatedTickPlacesNoStopForAPositionThatRecoverClosed() {
        fx("recovers", "{'flattens': true}");
        tickUnheard(1);
        comeBackOnceFilled();

        assertThat(positions()).as(story()).isEmpty();
        assertThat(session.fx().openOrders()).as(story()).isEmpty();
    }

    /** The fill is booked before the strategy starts again, as after a live session's reconciliation. */
    private void comeBackOnceFilled() {
        assumeTrue(mode == Mode.LIVE);
        killAndComeBackAt(1.001);
    }

    @Test
    void aTickThatCrashedTwiceLeavesOneStop() {
        fx("enters-once", "{}").quote(1).quote(1.001);
        restart();
        restart();

        assertThat(session.orderLines()).as(story()).containsOnlyOnce("sell 1000 stop open");
    }

    @Test
    void aRepeatedTickStartsFromTheMemoryThatItHad() {
        fx("remembers", "{}").quote(0.999);
        // A quiet step, which the actor commits up to two seconds later.
        session.engine.step(session.nowMs, List.of(session.quoteOf("EUR_USD", 1.001, true)));
        tickUnheard(1);

        killAndComeBackAt(1).quote(1);

        assertThat(session.orderLines()).as(story()).containsExactly("buy 1000 market filled", "sell 1000 stop open");
    }

    @Test
    void aRepeatedTickMayCancelWhatItDidNotCancelBefore() {
        session = DrivenSession.ofBrackets(mode, Limits.NONE, "each-bracket", "{'asksFirst': true}");
        session.book(0, 30, 32).answerFetches().book(1, 40, 42);
        session.step(session.replyToFetch(true))
                .pass(300)
                .kill()
                .book(0, 30, 32)
                .book(1, 40, 42);

        session.step(new Input.Replied(new Reply.Fetched(session.fetches.removeFirst(), "", 404, Map.of(), "")))
                .pass(1_000);

        assertThat(session.orderLines()).as(story()).containsExactly("m0 cancelled", "m1 cancelled");
    }

    @Test
    void closingAndThenCancellingBothLegsIsNoCrashUnderAnExposureLimit() {
        session = DrivenSession.ofCurrencies(mode, EXPOSURE, "two-legs", "{}");

        session.quote(1).quote(1).quote(1);

        assertThat(session.all(SessionEvent.Crashed.class)).as(story()).isEmpty();
    }

    @Test
    void takingSomeProfitDoesNotTakeTheStopAwayInSilence() {
        session = DrivenSession.ofCurrencies(
                mode, EXPOSURE, "dealer", "{'ticks': [['buy 9000', 'sell 18000 stop 0.99'], ['sell 2000']]}");

        session.quote(1).quote(1);

        assertThat(session.logs()).anyMatch(line -> line.contains("leaves 7000 EUR_USD with no stop"));
    }

    @Test
    void aPauseBetweenAnEntryAndItsStopLetsTheStopPass() {
        fx("swing", "{'level': true}");
        assumeTrue(mode == Mode.LIVE, "a pause calls a paper order back");
        tickUnheard(1).step(new Input.Pause("asked"));
        session.hearsAtOnce = true;

        session.pass(1_000);

        assertThat(session.orderLines()).as(story()).containsExactly("buy 1000 market filled", "sell 1000 stop open");
    }

    @Test
    void aKillBetweenAnEntryAndItsStopInInitStillLeavesAStop() {
        fx("dealer", "{'init': ['buy 1000', 'sell 1000 stop 0.99']}");
        tickUnheard(1);

        killAndComeBackAt(1).quote(1);

        assertThat(session.orderLines()).as(story()).contains("sell 1000 stop open");
    }

    @Test
    void aTimerThatFiresWhileATickAwaitsDoesNotBuyAgain() {
        session = DrivenSession.ofBrackets(mode, Limits.NONE, "timer", "{}");
        session.book(0, 40, 42).answerFetches().pass(5_300).kill();

        session.pass(4_500).book(0, 43, 45).pass(1_000).answerFetches();

        assertThat(session.orderLines()).as(story()).containsExactly("m0 filled");
    }

    @Test
    void aSaleThatCrashedTwiceDoesNotDenyTheSaleOfAnotherMarket() {
        session = DrivenSession.ofBrackets(mode, Limits.NONE, "takes-profit", "{}");
        session.book(0, 40, 42).book(1, 40, 42).book(0, 60, 62);
        session.step(session.replyToFetch(false)).step(new Input.Start());
        session.step(session.replyToFetch(false)).step(new Input.Start());

        session.pass(86_400_000).book(1, 60, 62).answerFetches();

        assertThat(session.orderLines()).as(story()).doesNotContain("m1 denied");
    }

    @Test
    void aSaleThatCrashedTwiceDoesNotStandInForTheSaleOfLaterShares() {
        session = DrivenSession.ofBrackets(mode, Limits.NONE, "takes-profit", "{}");
        session.book(0, 40, 42).book(0, 60, 62);
        session.step(session.replyToFetch(false)).step(new Input.Start());
        session.step(session.replyToFetch(false)).step(new Input.Start());

        session.book(0, 40, 42).book(0, 70, 72).answerFetches();

        assertThat(session.orderLines()).as(story()).hasSize(4);
    }

    @Test
    void disposeMayCloseAPositionThatTheLossLimitHasClosed() {
        Limits loss = new Limits(null, null, BigDecimal.valueOf(50), null, null);
        session = DrivenSession.ofCurrencies(mode, loss, "two-legs", "{'holds': true}");

        session.quote(1).quote(0.99).step(new Input.Stop("asked")).pass(1_000);

        assertThat(session.all(SessionEvent.Crashed.class)).as(story()).isEmpty();
    }

    @Test
    void aReloadWhoseRecoverOnlyCancelsAndThenThrowsIsRefused() {
        fx("tidies", "{}").quote(1);

        session.step(session.reloadOf("{'faulty': true}"));

        assertThat(session.all(SessionEvent.ReloadRefused.class)).as(story()).hasSize(1);
        assertThat(session.orderLines()).endsWith("sell 1000 stop open");
    }
}
