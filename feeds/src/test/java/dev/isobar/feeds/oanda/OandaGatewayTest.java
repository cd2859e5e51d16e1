package dev.isobar.feeds.oanda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.isobar.core.Side;
import dev.isobar.core.gateway.VenueCommand;
import dev.isobar.core.gateway.VenueLink;
import dev.isobar.core.gateway.VenueReport;
import dev.isobar.core.order.FxOrder;
import dev.isobar.feeds.AgainstSimulator;
import dev.isobar.feeds.FeedSettings;
import dev.isobar.feeds.gateway.Gateway;
import dev.isobar.simulator.OandaVenue;
import dev.isobar.simulator.Service;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class OandaGatewayTest extends AgainstSimulator {
    private static final FxOrder.Terms BUY = new FxOrder.Terms("EUR_USD", Side.BUY, FxOrder.Type.MARKET, 100, 0, false);

    private final List<VenueReport> reports = new CopyOnWriteArrayList<>();
    private OandaVenue oanda;
    private Gateway.Connection connection;
    private String clientId;

    /** With {@code inDoubt}, the session comes with an order that nobody knows the fate of. */
    private void connect(String overrides, boolean inDoubt) {
        oanda = simulator.oanda();
        oanda.quote("EUR_USD", "1.1", "1.1002");
        FeedSettings settings = settings("oanda.log-poll = 50ms, gateway.settle-time = 200ms, " + overrides);
        OandaClient client = new OandaClient(kit.system(), settings);
        VenueLink link = OandaGateway.newLink(client, result(new OandaClient(kit.system(), settings("")).account()));
        clientId = link.clientIdPrefix() + "o1";
        List<VenueLink.Working> working = inDoubt ? List.of(new VenueLink.Working(clientId, null)) : List.of();
        connection = new OandaGateway(kit.system(), settings, client)
                .connect(
                        new VenueLink(link.venue(), link.accountKey(), link.clientIdPrefix(), link.cursor(), working),
                        reports::addAll);
    }

    @AfterEach
    void hangUp() {
        connection.close();
    }

    private <T> T awaitReport(Class<T> type) {
        return await().atMost(PATIENCE)
                .until(
                        () -> reports.stream()
                                .filter(type::isInstance)
                                .map(type::cast)
                                .findFirst(),
                        Optional::isPresent)
                .orElseThrow();
    }

    @Test
    void anOrderPastItsDeadlineIsNeverSent() {
        connect("gateway.send-deadline = 1m", false);
        connection.send(
                new VenueCommand.Place(clientId, BUY),
                System.nanoTime() - Duration.ofSeconds(61).toNanos());
        assertThat(awaitReport(VenueReport.NeverArrived.class).reason()).contains("never sent late");
        awaitReport(VenueReport.CaughtUp.class);
        assertThat(oanda.orders()).isEmpty();
    }

    @Test
    void anUnansweredOrderIsUnknownThenGivenUpAndStillRecognisedIfItTurnsUp() {
        connect("http.timeout = 2s, gateway.send-deadline = 1m", false);
        oanda.failNextOrder(OandaVenue.Fault.HOLD_REQUEST);
        connection.send(new VenueCommand.Place(clientId, BUY), System.nanoTime());
        assertThat(reports.indexOf(awaitReport(VenueReport.Unanswered.class)))
                .isLessThan(reports.indexOf(awaitReport(VenueReport.NeverArrived.class)));
        assertThat(oanda.heldOrders()).isOne();
        oanda.deliverHeldOrders();
        assertThat(awaitReport(VenueReport.Executed.class).clientId()).isEqualTo(clientId);
        assertThat(oanda.orders()).hasSize(1);
    }

    @Test
    void aNewOwnerWaitsOutTheOldOnesDeadlineBeforeItGivesAnOrderUp() {
        long beforeNanos = System.nanoTime();
        connect("gateway.send-deadline = 1s", true);
        VenueReport givenUp = awaitReport(VenueReport.NeverArrived.class);
        assertThat(Duration.ofNanos(System.nanoTime() - beforeNanos)).isGreaterThan(Duration.ofMillis(1200));
        assertThat(reports.indexOf(givenUp)).isLessThan(reports.indexOf(awaitReport(VenueReport.CaughtUp.class)));
    }

    @Test
    void aLogThatCannotBeReadSettlesNothing() {
        connect("gateway.send-deadline = 1m", false);
        awaitReport(VenueReport.CaughtUp.class);
        simulator.fail(Service.OANDA, Integer.MAX_VALUE, 503);
        connection.send(new VenueCommand.Place(clientId, BUY), System.nanoTime());
        awaitReport(VenueReport.Unanswered.class);
        long requests = simulator.requests(Service.OANDA);
        await().atMost(PATIENCE).until(() -> simulator.requests(Service.OANDA) > requests + 10);
        assertThat(reports)
                .noneMatch(VenueReport.NeverArrived.class::isInstance)
                .anyMatch(VenueReport.Warning.class::isInstance);
        simulator.fail(Service.OANDA, 0, 503);
        awaitReport(VenueReport.NeverArrived.class);
    }

    @Test
    void aSessionNeverMovesToAnotherAccount() {
        FeedSettings settings = settings("oanda.account = 101-001-1111111-002");
        VenueLink link = new VenueLink(
                OandaGateway.VENUE,
                new OandaClient(kit.system(), settings("")).accountKey(),
                "isobar-x-",
                "1",
                List.of());
        connection = new OandaGateway(kit.system(), settings, new OandaClient(kit.system(), settings))
                .connect(link, reports::addAll);
        assertThat(awaitReport(VenueReport.Warning.class).message()).contains("another OANDA account");
        assertThat(simulator.requests(Service.OANDA)).isZero();
    }

    @Test
    void aBurstOfOrdersOpensNoMoreThanTwoConnectionsASecond() {
        long beganAtNanos = System.nanoTime();
        connect("gateway.send-deadline = 1m", false);
        for (int order = 0; order < 8; order++) {
            connection.send(new VenueCommand.Place(clientId + order, BUY), System.nanoTime());
        }
        await().atMost(PATIENCE)
                .pollInterval(Duration.ofMillis(5))
                .until(() -> oanda.orders().size() == 8);
        // One connection is the test's own. A slow machine only raises the allowance.
        assertThat(oanda.connections() - 1L)
                .isBetween(
                        1L,
                        2
                                + 2
                                        * Duration.ofNanos(System.nanoTime() - beganAtNanos)
                                                .toSeconds());
    }

    @Test
    void repliesThatNeverComeDoNotHoldUpOtherOrders() {
        connect("gateway.send-deadline = 1m, http.timeout = 2m", false);
        for (int order = 0; order < 4; order++) {
            oanda.failNextOrder(OandaVenue.Fault.HOLD_REQUEST);
        }
        for (int order = 0; order < 5; order++) {
            connection.send(new VenueCommand.Place(clientId + order, BUY), System.nanoTime());
        }
        awaitReport(VenueReport.Executed.class);
        assertThat(oanda.heldOrders()).isEqualTo(4);
    }

    @Test
    void aFailedFetchOfDecimalsIsTriedAgain() {
        simulator.oanda().quote("XPT_USD", "950", "951");
        simulator.oanda().failNext("instruments", 1);
        connect("gateway.send-deadline = 1m", false);
        awaitReport(VenueReport.CaughtUp.class);
        connection.send(
                new VenueCommand.Place(
                        clientId,
                        new FxOrder.Terms("XPT_USD", Side.BUY, FxOrder.Type.LIMIT, 1, 900_123_450_000L, false)),
                System.nanoTime());
        assertThat(awaitReport(VenueReport.OfOrder.class)).isInstanceOf(VenueReport.Accepted.class);
        assertThat(oanda.orders().getFirst().path("price").asText()).isEqualTo("900.123");
    }
}
