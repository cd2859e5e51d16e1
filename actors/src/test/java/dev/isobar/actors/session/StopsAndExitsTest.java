package dev.isobar.actors.session;

import static dev.isobar.actors.session.DrivenSession.exposure;
import static dev.isobar.actors.session.DrivenSession.yes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.isobar.actors.session.DrivenSession.Mode;
import dev.isobar.core.account.FxPosition;
import dev.isobar.core.gateway.Settlement;
import dev.isobar.core.gateway.VenueReport;
import dev.isobar.core.order.FxOrder;
import dev.isobar.core.risk.Limits;
import dev.isobar.core.session.Input;
import dev.isobar.core.session.SessionEvent;
import dev.isobar.core.session.SessionStatus;
import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A restart, a reload or a limit leaves a position with one entry, one stop and its exit. */
@ParameterizedClass
@EnumSource(Mode.class)
class StopsAndExitsTest {
    private static final String MINT = "[{'kind': 'mint', 'qty': 100}]";

    @Parameter
    Mode mode;

    private DrivenSession session;

    private DrivenSession fx(Limits limits, String strategy, String config) {
        session = DrivenSession.ofCurrencies(mode, limits, strategy, config);
        return session;
    }

    private DrivenSession fx(String strategy, String config) {
        return fx(Limits.NONE, strategy, config);
    }

    private DrivenSession brackets(Limits limits, String strategy, String config) {
        session = DrivenSession.ofBrackets(mode, limits, strategy, config);
        return session;
    }

    private DrivenSession restart() {
        return session.step(new Input.Start()).pass(800);
    }

    private List<FxPosition> positions() {
        return session.fx().positions();
    }

    private List<FxOrder> resting() {
        return session.fx().openOrders();
    }

    private String story() {
        return mode + " " + session.orderLines() + " " + session.logs() + " "
                + session.orders.values().stream()
                        .map(order -> order.statusReason())
                        .toList();
    }

    @AfterEach
    void close() {
        if (session != null) {
            session.close();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aTrailingStopOutlivesATickThatCrashedTwice(boolean cancelsFirst) {
        fx("trails", "{'bugAt': 1.01, 'cancelsFirst': " + cancelsFirst + "}")
                .quote(1)
                .quote(1.01);
        restart().quote(1.02);
        restart().quote(1.02);

        assertThat(resting()).as(story()).hasSize(1);
    }

    @Test
    void aStopFromARepeatedInitIsNotPlacedAgainByTheRepeatedTick() {
        fx("guards", "{}").quote(1);

        session.kill().quote(1.001).pass(2_000);

        assertThat(resting()).as(story()).hasSize(1);
    }

    @Test
    void anEntryStopFromInitIsNotPlacedAgainByARestart() {
        fx("breakout", "{}").quote(1).quote(0.99).quote(0.99);

        session.kill().quote(0.98).quote(0.97).quote(1.01);

        assertThat(positions()).as(story()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"guards", "guards-in-recover"})
    void aStartUpThatRenewsTheStopLeavesOneAfterAKill(String strategy) {
        fx(strategy, "{'renews': true}").quote(1).pass(2_000);

        session.kill().quote(1.001);

        assertThat(resting()).as(story()).hasSize(1);
    }

    @Test
    void anInitThatRenewsTheStopLeavesOneAfterAReload() {
        fx("guards", "{}").quote(1).pass(2_000);

        session.step(session.reloadOf("{'renews': true, 'trusts': true}")).quote(1.001);

        assertThat(resting()).as(story()).hasSize(1);
    }

    @Test
    void aRecoverDuringAReloadDoesNotSeeTheOrderThatItHasCancelled() {
        fx("guards-in-recover", "{}").quote(1).pass(2_000);

        session.step(session.reloadOf("{'renews': true}")).quote(1.001);

        assertThat(resting()).as(story()).hasSize(1);
    }

    @Test
    void aRecoverThatRenewsTheStopLeavesOneAfterTheReloadOfAPausedSession() {
        fx("guards-in-recover", "{}").quote(1).pass(2_000).step(new Input.Pause("asked"));

        session.step(session.reloadOf("{'renews': true, 'trusts': true}")).quote(1.001);

        assertThat(resting()).as(story()).hasSize(1);
    }

    @Test
    void aRepeatedTickThatWaitsForThePriceToMoveGetsToItsStop() {
        fx("confirms", "{}").quote(1).quote(1.002);
        assertThat(session.orderLines()).containsExactly("buy 1000 market filled");

        session.kill().quote(1.003).pass(60_000).quote(1.02).pass(60_000);

        assertThat(resting()).as(story()).hasSize(1);
    }

    @Test
    void theCloseOfAReversalThatCrashedTwiceDoesNotStandInForTheNextClose() {
        fx("turns", "{}").quote(1).quote(1.05);
        restart().quote(1.02);
        restart().quote(1.02);

        assertThat(positions()).as(story()).isEmpty();
    }

    @Test
    void anAwaitThatKeepsRejectingPlacesOneOrderWhileTheCheapestBracketChanges() {
        brackets(Limits.NONE, "cheapest", "{}").book(0, 40, 42);
        session.step(session.replyToFetch(false)).step(new Input.Start());
        session.step(session.replyToFetch(false))
                .book(1, 30, 32)
                .step(new Input.Start())
                .pass(300);
        session.step(session.replyToFetch(false))
                .book(2, 20, 22)
                .step(new Input.Start())
                .pass(300);

        assertThat(session.orderLines())
                .as(story())
                .filteredOn(line -> line.endsWith("filled"))
                .hasSize(1);
    }

    @Test
    void offeringWhatIsHeldDoesNotLetATimerBuyAgain() {
        brackets(Limits.NONE, "offers", "{'byTimer': true}").book(0, 40, 42).pass(5_300);

        session.kill().book(0, 40, 42).pass(5_300).answerFetches();

        assertThat(session.orderLines()).as(story()).containsExactly("m0 filled", "m0 open");
    }

    @Test
    void onShutdownSellsSharesThatWereOnOffer() {
        brackets(Limits.NONE, "offers", "{}").book(0, 40, 42).book(0, 40, 42);

        session.step(new Input.Stop("asked")).pass(11_000);

        assertThat(session.orderLines()).as(story()).containsExactly("m0 filled", "m0 cancelled", "m0 filled");
    }

    @Test
    void aStopStillTrailsOnceAProfitHasCarriedThePositionOverTheExposureLimit() {
        fx(exposure(10_000), "trails", "{'units': 9900}").quote(1).quote(1.02).quote(1.05);

        session.quote(1.03);

        assertThat(positions()).as(story()).isEmpty();
    }

    @Test
    void aStopBesideAnOrderThatTakesProfitPassesTheOrderRate() {
        fx(
                        new Limits(null, null, null, null, 1),
                        "dealer",
                        "{'ticks': [['buy 1000', 'sell 1000 limit 1.1', 'sell 1000 stop 0.9']]}")
                .quote(1);

        assertThat(resting()).as(story()).hasSize(2);
    }

    @Test
    void aCloseThatWaitsForRoomOutlivesAKill() {
        assumeTrue(mode == Mode.LIVE, "a paper cancel is immediate");
        fx(exposure(10_000), "dealer", "{'ticks': [['buy 9000', 'sell 18000 stop 0.99'], ['close']]}")
                .quote(1);
        session.hearsAtOnce = false;
        session.step(session.quoteOf("EUR_USD", 1, true));
        session.hearsAtOnce = true;

        session.kill().quote(1);

        assertThat(positions()).as(story()).isEmpty();
    }

    @Test
    void aSaleThatFailsOnChainPutsBackTheStakeThatItFreed() {
        assumeTrue(mode == Mode.LIVE);
        brackets(exposure(120), "intents", "{'ticks': " + List.of(MINT, yes("sell", 100, 2), yes("buy", 100, 10)) + "}")
                .book(0, 2, 10);
        Input failure = tradeUnconfirmed(2, 10);

        session.step(failure).book(0, 2, 10);

        assertThat(session.orderLines()).as(story()).endsWith("m0 filled");
    }

    @Test
    void aSaleThatFailsOnChainDoesNotTakeTheStakeOverTheLimit() {
        assumeTrue(mode == Mode.LIVE);
        String ticks = List.of(yes("buy", 200, 50), yes("sell", 200, 49), yes("buy", 190, 50))
                .toString();
        brackets(exposure(100), "intents", "{'ticks': " + ticks + "}").book(0, 49, 50);
        Input failure = tradeUnconfirmed(49, 50);

        session.book(0, 49, 50).step(failure);

        assertThat(session.engine.desk().statement().cash())
                .as(story())
                .isGreaterThanOrEqualTo(BigDecimal.valueOf(900));
    }

    /** The tick's order matches, and awaits the chain. Returns the news that it has failed there. */
    private Input tradeUnconfirmed(int bidCents, int askCents) {
        session.hearsAtOnce = false;
        session.step(session.bookOf(0, bidCents, askCents));
        int at = session.venue.log.size() - 2;
        VenueReport.Matched trade = (VenueReport.Matched) session.venue.log.get(at);
        session.venue.log.set(at, settled(trade, Settlement.PENDING));
        session.hearsAtOnce = true;
        session.step();
        return new Input.Reported(settled(trade, Settlement.FAILED));
    }

    private static VenueReport settled(VenueReport.Matched trade, Settlement settlement) {
        return new VenueReport.Matched(trade.clientId(), trade.tradeId(), trade.legs(), trade.maker(), settlement);
    }

    @Test
    void aReloadWhoseStartUpNeverEndsIsRefusedInTheEnd() {
        String sleeps = "'sleep', ".repeat(900) + "'sleep'";
        fx("dealer", "{}").quote(1);

        session.step(session.reloadOf("{'init': [" + sleeps + "]}")).pass(600_000);

        assertThat(session.all(SessionEvent.ReloadRefused.class)).as(story()).hasSize(1);
    }

    @Test
    void aRepeatedTickPlacesItsStopThoughThePricesAreSlowToComeBack() {
        fx("dealer", "{'ticks': [['buy 1000', 'sleep', 'sell 1000 stop 0.99']]}")
                .quote(1);

        session.kill().pass(25_000).quote(1).quote(1);

        assertThat(resting()).as(story()).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aCallbackThatIsGivenAgainSeesBooksForItsHedge(boolean inTick) {
        brackets(Limits.NONE, "hedges", "{'inTick': " + inTick + "}")
                .book(1, 40, 42)
                .book(0, 40, 42);

        session.kill()
                .answerFetches()
                .book(1, 40, 42)
                .book(0, 40, 42)
                .answerFetches()
                .pass(300);

        assertThat(session.orderLines()).as(story()).containsExactly("m0 filled", "m1 filled");
    }

    @Test
    void aFillThatIsGivenAgainSeesBooksFromItsFirstLine() {
        brackets(Limits.NONE, "hedges", "{'looksFirst': true}").book(1, 40, 42).book(0, 40, 42);

        session.kill().book(1, 40, 42).book(0, 40, 42).answerFetches().pass(300);

        assertThat(session.orderLines()).as(story()).containsExactly("m0 filled", "m1 filled");
    }

    @Test
    void eachPartOfAFillIsHedgedOnceAcrossAKill() {
        assumeTrue(mode == Mode.PAPER, "the live stand-in fills orders whole");
        brackets(Limits.NONE, "hedges", "{'qty': 1500}")
                .book(1, 40, 42)
                .book(0, 40, 42)
                .book(0, 39, 41);
        session.step(session.replyToFetch(true)).pass(300);

        session.kill().book(1, 40, 42).book(0, 40, 42).answerFetches().pass(300);

        assertThat(session.orderLines()).as(story()).containsExactly("m0 filled", "m1 filled", "m1 filled");
    }

    @Test
    void codeThatIsLoadedToCloseThePositionOfAFailedSessionClosesIt() {
        fx("dealer", "{'ticks': [['buy 1000', 'sleep', 'throw']]}").quote(1);
        for (int crash = 0; crash < 5; crash++) {
            session.pass(1_000).step(new Input.Start());
        }
        assertThat(session.engine.status()).isEqualTo(SessionStatus.FAILED);
        session.kill().quote(1);

        session.step(session.reloadOf("{'ticks': [['close']]}")).quote(1).quote(1);

        assertThat(positions()).as(story() + session.state()).isEmpty();
    }

    @Test
    void aCloseOfWhatTheLossLimitClosedMayBeMadeAgainAfterAKill() {
        Limits loss = new Limits(null, null, BigDecimal.valueOf(50), null, null);
        fx(loss, "dealer", "{'ticks': [['buy 10000'], ['close', 'sleep']]}").quote(1);
        session.step(new Input.Pause("asked")).quote(0.99).step(new Input.Resume());

        session.kill().quote(0.99).pass(1_000);

        assertThat(session.stateTexts("results")).as(story()).containsExactly("o1", "o2");
    }

    @ParameterizedTest
    @CsvSource({"allowed, resume", "allowed, stop", "allowed, kill", "required, resume", "required, stop"})
    void theLossLimitClosesEachInstrumentAsItsMarketOpens(String hedging, String meanwhile) {
        assumeTrue(mode == Mode.PAPER || hedging.equals("allowed"), "the live stand-in nets");
        fx(new Limits(null, null, BigDecimal.valueOf(50), null, null), "basket", "{'hedging': '" + hedging + "'}")
                .quote(1);
        session.step(session.quoteOf("GBP_USD", 1.25, true), session.quoteOf("EUR_GBP", 0.8, true))
                .pass(1_000);
        session.step(session.quoteOf("EUR_GBP", 0.8, false)).quote(0.96);
        assertThat(positions())
                .as(story())
                .isNotEmpty()
                .allMatch(held -> held.instrument().equals("EUR_GBP"));

        switch (meanwhile) {
            case "resume" -> session.step(new Input.Resume());
            case "stop" -> session.step(new Input.Stop("asked"));
            default -> session.kill();
        }
        session.pass(86_400_000).step(session.quoteOf("EUR_GBP", 0.8, true)).pass(2_000);

        assertThat(positions()).as(story()).isEmpty();
        assertThat(resting()).as(story()).isEmpty();
    }

    @Test
    void aCrossCountsTowardsTheExposureInTheAccountsCurrency() {
        fx(exposure(7_900), "basket", "{}").quote(1);

        session.step(session.quoteOf("GBP_USD", 1.25, true), session.quoteOf("EUR_GBP", 0.8, true))
                .pass(1_000);

        assertThat(session.orderLines()).as(story()).endsWith("buy 4000 market denied");
    }

    @Test
    void aMergeAndASaleOfNoFreeOnlyWhatTheyBrought() {
        String sellNo = yes("sell", 50, 2).replace("YES", "NO");
        String merge = "[{'kind': 'merge', 'qty': 50}]";
        List<String> ticks = List.of(MINT, merge, sellNo, yes("buy", 52, 98), yes("buy", 2, 98));
        brackets(exposure(100), "intents", "{'ticks': " + ticks + "}");

        ticks.forEach(_ -> session.book(0, 97, 98));

        assertThat(session.orderLines())
                .as(story())
                .containsExactly("m0 filled", "m0 filled", "m0 filled", "m0 filled", "m0 denied");
    }
}
