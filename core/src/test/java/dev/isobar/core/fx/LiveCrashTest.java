package dev.isobar.core.fx;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isobar.core.ScriptedStrategy;
import dev.isobar.core.Side;
import dev.isobar.core.account.Hedging;
import dev.isobar.core.gateway.VenueCommand;
import dev.isobar.core.gateway.VenueLink;
import dev.isobar.core.gateway.VenueReport;
import dev.isobar.core.market.Nanos;
import dev.isobar.core.market.Quote;
import dev.isobar.core.order.FxOrder;
import dev.isobar.core.risk.Limits;
import dev.isobar.core.session.Desk;
import dev.isobar.core.session.Input;
import dev.isobar.core.session.Program;
import dev.isobar.core.session.SessionEngine;
import dev.isobar.core.session.SessionEvent;
import dev.isobar.core.session.SessionRules;
import dev.isobar.core.session.SessionState;
import dev.isobar.core.strategy.Callback;
import dev.isobar.core.strategy.FxCall;
import dev.isobar.core.strategy.Manifest;
import dev.isobar.core.strategy.Reply;
import dev.isobar.core.strategy.StrategyOps;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** A live desk against a venue in memory that repeats and delays its reports, with the process dying at seeded points. */
class LiveCrashTest {
    private static final BigDecimal CASH = BigDecimal.valueOf(1000);
    private static final int ORDERS = 6;
    private static final FxSetup SETUP = new FxSetup(
            "USD",
            CASH,
            Long.MAX_VALUE / 2,
            null,
            new FxSetup.Live(false, new VenueLink("test", "", "c-", "0", List.of())));

    /** Buys one unit a tick until it has counted {@link #ORDERS} fills. The count is its checkpoint. */
    private static final class Buyer extends ScriptedStrategy {
        Buyer(StrategyOps ops) {
            super(ops, (self, callback) -> {
                if (callback instanceof Callback.Init) {
                    self.manifest = Manifest.ofPrices(ops.fx().introduce(List.of("EUR_USD"), Hedging.ALLOWED));
                } else if (callback instanceof Callback.PriceTick && self.fillsSeen < ORDERS) {
                    ops.ask(new FxCall.Submit(
                            new FxOrder.Terms("EUR_USD", Side.BUY, FxOrder.Type.MARKET, 1, 0, false)));
                    self.waiting = true;
                }
            });
        }

        @Override
        public void resume(Reply reply, long nowMs) {
            fillsSeen += reply instanceof Reply.Dealt ? 1 : 0;
            waiting = false;
        }
    }

    private final List<String> atVenue = new ArrayList<>();
    private final Deque<Input> onTheirWay = new ArrayDeque<>();
    private SessionState stored;
    private SessionEngine engine;
    private Buyer buyer;
    private long nowMs;

    private void boot() {
        engine = new SessionEngine(
                new SessionRules(CASH, Limits.NONE, null, true),
                new Program("buyer", "{}", (ops, _) -> buyer = new Buyer(ops)),
                FxDesk.factory(SETUP),
                stored);
        onTheirWay.clear();
        onTheirWay.add(new Input.Start());
        atVenue.forEach(this::reportFill);
        engine.desk().liveBroker().link().working().stream()
                .filter(order -> !atVenue.contains(order.clientId()))
                .forEach(order ->
                        onTheirWay.add(new Input.Reported(new VenueReport.NeverArrived(order.clientId(), "no trace"))));
        onTheirWay.add(new Input.Reported(new VenueReport.CaughtUp("0", true)));
    }

    private void reportFill(String clientId) {
        onTheirWay.add(new Input.Reported(new VenueReport.Accepted(clientId, "v" + clientId)));
        onTheirWay.add(new Input.Reported(new VenueReport.Executed(
                clientId, "x" + clientId, BigDecimal.ONE, BigDecimal.ONE, BigDecimal.ZERO, clientId)));
    }

    /** The process may die before the commit, between the commit and the send, or after the send. */
    private void step(int deathPoint, boolean takesReport) {
        Input input = takesReport && !onTheirWay.isEmpty()
                ? onTheirWay.removeFirst()
                : new Input.Quoted(new Quote("EUR_USD", nowMs, Nanos.ONE, Nanos.ONE, true), null);
        List<SessionEvent> events = engine.step(++nowMs, List.of(input, new Input.Save()));
        stored = deathPoint == 0 ? stored : engine.state();
        for (SessionEvent event : events) {
            if (deathPoint > 1 && event instanceof SessionEvent.Commanded(VenueCommand command)) {
                atVenue.add(command.clientId());
                reportFill(command.clientId());
                reportFill(command.clientId());
            }
        }
        if (deathPoint <= 2) {
            boot();
        }
    }

    @Test
    void noOrderIsDoubledAndNoFillLost() {
        for (int seed = 0; seed < 200; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            stored = null;
            atVenue.clear();
            boot();
            for (int step = 0; step < 300; step++) {
                step(step < 150 ? random.nextInt(45) : 3, random.nextInt(4) > 0);
            }
            assertThat(atVenue).as("seed %d", seed).hasSize(ORDERS).doesNotHaveDuplicates();
            assertThat(buyer.fillsSeen).as("seed %d", seed).isEqualTo(ORDERS);
            assertThat(((Desk.ForCurrencies) engine.desk()).fx().positions())
                    .as("seed %d", seed)
                    .extracting(position -> position.qty().longValueExact())
                    .containsExactly((long) ORDERS);
        }
    }

    @Test
    void anOrderThatWasGivenUpIsBookedOnceIfItTurnsUp() {
        boot();
        while (atVenue.isEmpty()) {
            step(3, true);
        }
        String clientId = atVenue.getFirst();
        onTheirWay.addFirst(new Input.Reported(new VenueReport.NeverArrived(clientId, "no trace")));
        while (!onTheirWay.isEmpty()) {
            step(3, true);
        }
        assertThat(buyer.fillsSeen).isZero();
        assertThat(((Desk.ForCurrencies) engine.desk()).fx().positions())
                .extracting(position -> position.qty().longValueExact())
                .containsExactly(1L);
    }
}
