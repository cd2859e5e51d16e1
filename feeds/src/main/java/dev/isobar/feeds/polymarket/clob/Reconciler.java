package dev.isobar.feeds.polymarket.clob;

import dev.isobar.core.gateway.VenueReport;
import dev.isobar.core.order.Outcome;
import dev.isobar.core.polymarket.Contract;
import dev.isobar.feeds.FeedException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Asks the venue for the wallet's orders, trades and balances, once for all sessions. Orders are read before trades, so the trades
 * cover all that the orders show as matched. A reading that fails in any part settles nothing.
 */
final class Reconciler {
    private static final String ORDERS_UNREAD = "Polymarket's record of orders and trades cannot be read";
    private static final String FAILED_UNREAD = "Polymarket's record of a failed trade cannot be read";
    private static final String BALANCES_UNREAD = "Polymarket's record of balances cannot be read";

    /** Trades are read from this long before the cursor, for the difference between the clocks and for late entries. */
    private static final long OVERLAP_MS = 300_000;

    /** A cursor in the future came from a wrong clock, and says nothing. Trades are then read from this long ago. */
    private static final long LOOK_BACK_MS = 86_400_000;

    /** A session that connects gets this many balances in quick succession, as one mismatch alone raises no alarm. */
    private static final int FIRST_BALANCE_READINGS = 3;

    /** How many failed trades one reading asks about. Any more take turns. */
    private static final int MAX_FAILED_TRADES_A_READING = 20;

    /** How many markets' balances one reading asks for, at two requests each. Any more take turns, to stay within the rate limit. */
    private static final int MAX_MARKETS_A_READING = 25;

    private record Reading(
            long beganNanos, long beganMs, List<ClobSession> sessions, List<FollowedOrder> expected, long fromMs) {}

    private final ClobClient client;
    private final WalletSessions sessions;
    private final Duration interval;
    private final AtomicBoolean wanted = new AtomicBoolean();
    private long dueNanos = System.nanoTime();
    private int failedTradesAsked;
    private int marketsAsked;

    Reconciler(ClobClient client, WalletSessions sessions, Duration interval) {
        this.client = client;
        this.sessions = sessions;
        this.interval = interval;
    }

    /** Makes the next run read everything, even if nothing is due. */
    void request() {
        wanted.set(true);
    }

    /** Reads if the interval is up or anything is unsettled, and always while the user channel is down. */
    void run(boolean channelIsUp) {
        boolean full = wanted.getAndSet(false)
                || System.nanoTime() - dueNanos >= 0
                || sessions.get(() ->
                        sessions.all().stream().anyMatch(session -> session.balanceReadings < FIRST_BALANCE_READINGS));
        if (!full && channelIsUp && sessions.get(this::isQuiet)) {
            return;
        }
        Reading reading = sessions.get(this::begin);
        if (reading.sessions().isEmpty()) {
            return;
        }
        if (full) {
            attempt(reading, FAILED_UNREAD, this::readFailedTrades);
        }
        boolean read = attempt(reading, ORDERS_UNREAD, () -> readOrders(reading));
        if (full && read && attempt(reading, BALANCES_UNREAD, () -> readBalances(reading.sessions()))) {
            dueNanos = System.nanoTime() + interval.toNanos();
        } else if (full) {
            request();
        }
    }

    private boolean isQuiet() {
        return sessions.all().stream().allMatch(session -> session.reconciled)
                && sessions.orders()
                        .allMatch(order -> order.isDone()
                                || (order.isRestingQuietly()
                                        && order.unsettledSinceMs().isEmpty()));
    }

    private Reading begin() {
        long nowMs = System.currentTimeMillis();
        sessions.all().stream()
                .filter(session -> session.cursorMs > nowMs + OVERLAP_MS)
                .forEach(session -> session.cursorMs = nowMs - LOOK_BACK_MS);
        return new Reading(
                System.nanoTime(),
                nowMs,
                List.copyOf(sessions.all()),
                sessions.orders().filter(FollowedOrder::shouldBeListed).toList(),
                sessions.all().stream()
                                .mapToLong(session -> session.cursorMs)
                                .min()
                                .orElse(0)
                        - OVERLAP_MS);
    }

    private boolean attempt(Reading reading, String subject, Runnable read) {
        try {
            read.run();
            sessions.update(() -> reading.sessions().forEach(session -> session.recovered(subject)));
            return true;
        } catch (FeedException e) {
            sessions.update(
                    () -> reading.sessions().forEach(session -> session.warn(subject, FeedException.messageOf(e))));
            return false;
        }
    }

    /** Asks by id, since a failed trade can be confirmed long after the cursor has passed its match. */
    private void readFailedTrades() {
        List<String> ids = sessions.get(() -> sessions.orders()
                .flatMap(order -> order.failedTradeIds().stream())
                .distinct()
                .toList());
        for (int left = Math.min(ids.size(), MAX_FAILED_TRADES_A_READING); left > 0; left--) {
            failedTradesAsked = (failedTradesAsked + 1) % ids.size();
            List<ClobMessages.VenueTrade> found = client.tradesWithId(ids.get(failedTradesAsked));
            sessions.update(() -> found.forEach(sessions::hear));
        }
    }

    private void readOrders(Reading reading) {
        Map<String, ClobMessages.VenueOrder> found = new LinkedHashMap<>();
        client.openOrders().forEach(order -> found.put(order.hash(), order));
        for (FollowedOrder order : reading.expected()) {
            if (!found.containsKey(order.hash)) {
                client.order(order.hash).ifPresent(finished -> found.put(order.hash, finished));
            }
        }
        List<ClobMessages.VenueTrade> trades = new ArrayList<>(client.tradesAfter(reading.fromMs()));
        trades.sort(Comparator.comparingLong(ClobMessages.VenueTrade::matchedAtMs));
        sessions.update(() -> {
            trades.forEach(sessions::hear);
            found.values().forEach(sessions::hear);
            sessions.forgetOrdersHeardBefore(reading.beganNanos());
            reading.expected().stream()
                    .filter(order -> !found.containsKey(order.hash))
                    .forEach(order -> order.notFound(reading.beganNanos()));
            reading.sessions().forEach(session -> catchUp(session, reading));
        });
    }

    private static void catchUp(ClobSession session, Reading reading) {
        long cursorMs = reading.beganMs();
        boolean complete = true;
        for (FollowedOrder order : session.orders.values()) {
            order.checkTrades(reading.beganNanos());
            complete &= !order.isInDoubt() && !order.mayHaveUnseenTrades();
            cursorMs = Math.min(cursorMs, order.unsettledSinceMs().orElse(cursorMs));
        }
        session.cursorMs = complete ? cursorMs : session.cursorMs;
        session.reconciled |= complete;
        session.report(new VenueReport.CaughtUp(Long.toString(session.cursorMs), complete));
    }

    private void readBalances(List<ClobSession> readers) {
        List<Contract> contracts = sessions.get(() -> readers.stream()
                .flatMap(session -> session.contracts.stream())
                .distinct()
                .toList());
        long cashMicros = client.collateral().balanceMicros();
        Map<String, Long> shares = new TreeMap<>();
        for (int left = Math.min(contracts.size(), MAX_MARKETS_A_READING); left > 0; left--) {
            marketsAsked = (marketsAsked + 1) % contracts.size();
            Contract contract = contracts.get(marketsAsked);
            for (Outcome outcome : Outcome.values()) {
                String tokenId = contract.tokenId(outcome);
                client.sharesMicros(contract, tokenId).ifPresent(micros -> shares.put(tokenId, micros));
            }
        }
        sessions.update(() -> readers.forEach(session -> {
            Map<String, Long> own = new TreeMap<>(shares);
            own.keySet()
                    .retainAll(session.contracts.stream()
                            .flatMap(contract -> Stream.of(contract.yesTokenId(), contract.noTokenId()))
                            .collect(Collectors.toSet()));
            session.balanceReadings = Math.min(FIRST_BALANCE_READINGS, session.balanceReadings + 1);
            session.report(new VenueReport.Balances(cashMicros, own));
        }));
    }
}
