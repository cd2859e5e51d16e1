package dev.isobar.actors.session;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.isobar.actors.session.DrivenSession.Mode;
import dev.isobar.core.Micros;
import dev.isobar.core.Side;
import dev.isobar.core.account.Statement;
import dev.isobar.core.order.FxOrder;
import dev.isobar.core.order.Intent;
import dev.isobar.core.order.Order;
import dev.isobar.core.order.OrderStatus;
import dev.isobar.core.risk.Limits;
import dev.isobar.core.session.SessionEvent;
import java.math.BigDecimal;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * Generated strategies of both styles, on paper and live, keep the three promises: no order is doubled, each fill is heard
 * once, and no limit is exceeded. Set {@code -Dcases} and {@code -DfirstSeed} for a longer run, or to repeat a failure.
 */
class GeneratedStrategiesTest {
    private static final int CASES = Integer.getInteger("cases", 200);
    private static final long FIRST_SEED = Long.getLong("firstSeed", 0);

    @Test
    @Timeout(value = 2, unit = TimeUnit.HOURS)
    void thePromisesHoldUnderKillsPausesAndReloads() {
        long kills = 0;
        long killsInMidCallback = 0;
        long crashes = 0;
        long fills = 0;
        long denials = 0;
        for (long seed = FIRST_SEED; seed < FIRST_SEED + CASES; seed++) {
            try (GeneratedCase generated = new GeneratedCase(seed)) {
                check(generated, seed);
                DrivenSession session = generated.session;
                kills += generated.kills;
                killsInMidCallback += generated.killsInMidCallback;
                crashes += session.all(SessionEvent.Crashed.class).size();
                fills += session.all(SessionEvent.Filled.class).size()
                        + session.all(SessionEvent.FxFilled.class).size();
                denials += (session.orders.toString() + session.fxOrders).split("over maxExposureUsd", -1).length - 1;
            }
        }

        System.out.printf(
                "%d cases: %d kills (%d with a callback's orders unsaved), %d crashes, %d fills, %d held back by exposure%n",
                CASES, kills, killsInMidCallback, crashes, fills, denials);
        assertThat(List.of(killsInMidCallback, crashes, fills, denials))
                .as("the cases reach what they are about")
                .allMatch(count -> count >= CASES / 5);
    }

    private static void check(GeneratedCase generated, long seed) {
        try {
            generated.play(() -> auditLimits(generated));
            if (generated.fx) {
                auditCurrencyOrders(generated);
            } else {
                auditBracketOrders(generated);
            }
        } catch (AssertionError | RuntimeException e) {
            throw new AssertionError(
                    "Seed %d, %s, %s, %s: %s%n%s%n%s"
                            .formatted(
                                    seed,
                                    generated.mode,
                                    generated.plan,
                                    generated.limits,
                                    e.getMessage(),
                                    generated.session.orderLines(),
                                    String.join("\n", generated.session.logs())),
                    e);
        }
    }

    private static void auditBracketOrders(GeneratedCase generated) {
        DrivenSession session = generated.session;
        List<String> decisions = session.orders.values().stream()
                .filter(order -> order.status() != OrderStatus.DENIED)
                .map(order -> order.intent().reason())
                .toList();

        assertThat(decisions).filteredOn(reason -> !reason.equals("timer")).doesNotHaveDuplicates();
        assertThat(decisions.stream()
                        .collect(groupingBy(reason -> reason, counting()))
                        .getOrDefault("timer", 0L))
                .as("orders of timers")
                .isLessThanOrEqualTo(GeneratedCase.ROUNDS * generated.stepsOf("timer", "take"));
        assertThat(session.orders.values().stream()
                        .map(order -> order.intent().reason())
                        .filter(reason -> reason.matches("tick \\S+"))
                        .distinct())
                .as("no tick's order is lost")
                .hasSize((int) (GeneratedCase.ROUNDS
                        * (generated.stepsOf("tick", "take")
                                + generated.stepsOf("tick", "rest")
                                + generated.stepsOf("tick", "split"))));
        assertThat(session.stateTexts("heard"))
                .containsExactlyElementsOf(session.all(SessionEvent.Filled.class).stream()
                        .map(filled -> filled.fill().fillId())
                        .toList());
    }

    private static void auditCurrencyOrders(GeneratedCase generated) {
        DrivenSession session = generated.session;
        List<FxOrder> ofTicks = session.fxOrders.values().stream()
                .filter(order -> order.terms().instrument().equals("EUR_USD")
                        && !order.terms().closes()
                        && (order.filledQty().signum() > 0 || order.status().isWorking()))
                .toList();

        assertThat(ofTicks)
                .extracting(order -> order.terms().qty().longValueExact())
                .doesNotHaveDuplicates();
        // Once the loss limit has closed their position, the timers' orders no longer stand in for any.
        assertThat(session.fx().positions().stream()
                        .filter(held -> held.instrument().equals("GBP_USD"))
                        .mapToLong(held -> held.qty().longValueExact() / 10)
                        .sum())
                .as("orders of timers")
                .isLessThanOrEqualTo(GeneratedCase.ROUNDS * generated.stepsOf("timer", "take"));
        assertThat(session.stateTexts("heard"))
                .doesNotHaveDuplicates()
                .containsAll(ofTicks.stream().map(FxOrder::orderId).toList());
        if (generated.mode == Mode.LIVE) {
            assertThat(session.fx().positions().stream()
                            .mapToLong(held -> held.side() == Side.BUY
                                    ? held.qty().longValueExact()
                                    : -held.qty().longValueExact())
                            .sum())
                    .as("the ledger agrees with the venue")
                    .isEqualTo(session.venue.netUnits.values().stream()
                            .mapToLong(Long::longValue)
                            .sum());
        }
    }

    private static void auditLimits(GeneratedCase generated) {
        Limits limits = generated.limits;
        if (limits.maxExposureUsd() == null) {
            return;
        }
        DrivenSession session = generated.session;
        switch (session.engine.desk().statement()) {
            case Statement.Fx account -> {
                long held = generated.mode == Mode.LIVE
                        ? session.venue.netUnits.values().stream()
                                .mapToLong(Math::abs)
                                .sum()
                        : account.positions().stream()
                                .mapToLong(position -> position.qty().longValueExact())
                                .sum();
                assertThat(held * 0.998)
                        .as("the positions at the lowest price")
                        .isLessThanOrEqualTo(limits.maxExposureUsd().doubleValue());
            }
            case Statement.Predictions account -> auditBracketLimits(session, account, limits);
        }
    }

    /** No plan sells at a profit or sells out, so all the cash that has left is at stake. */
    private static void auditBracketLimits(DrivenSession session, Statement.Predictions account, Limits limits) {
        List<Order> openBuys = account.openOrders().stream()
                .filter(GeneratedStrategiesTest::buys)
                .toList();
        List<Order> admitted = session.orders.values().stream()
                .filter(order -> buys(order) && order.status() != OrderStatus.DENIED)
                .toList();

        assertThat(openBuys.stream()
                        .map(order ->
                                worth(order, order.intent().qty().subtract(Micros.toDecimal(order.filledQtyMicros()))))
                        .reduce(DrivenSession.CASH.subtract(account.cash()), BigDecimal::add))
                .as("cash at stake")
                .isLessThanOrEqualTo(limits.maxExposureUsd());
        assertThat(openBuys).hasSizeLessThanOrEqualTo(limits.maxOpenOrders());
        assertThat(admitted)
                .allMatch(order -> worth(order, order.intent().qty()).compareTo(limits.maxOrderUsd()) <= 0);
        assertThat(admitted)
                .filteredOn(order -> order.createdAtMs() > session.nowMs - 60_000)
                .hasSizeLessThanOrEqualTo(limits.maxOrdersPerMinute());
    }

    private static boolean buys(Order order) {
        return !(order.intent() instanceof Intent.Limit limit) || limit.side() == Side.BUY;
    }

    private static BigDecimal worth(Order order, BigDecimal qty) {
        return order.intent() instanceof Intent.Limit limit
                ? qty.multiply(limit.limitPxCents()).movePointLeft(2)
                : qty;
    }
}
