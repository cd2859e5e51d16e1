package dev.isobar.feeds.clob;

import dev.isobar.core.clob.Contract;
import dev.isobar.core.gateway.VenueReport;
import dev.isobar.core.order.Outcome;
import dev.isobar.feeds.FeedException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Asks the venue for the wallet's orders, trades and balances, once for all lines. Orders are read before trades, so the trades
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

    /** A session that is taken up gets this many balances in quick succession, as one alone raises no alarm. */
    private static final int FIRST_BALANCE_READINGS = 3;

    /** How many failed trades one reading asks about. Any more take turns. */
    private static final int MAX_FAILED_TRADES_A_READING = 20;

    private record Reading(
            long beganNanos, long beganMs, List<ClobLine> lines, List<FollowedOrder> expected, long fromMs) {}

    private final ClobClient client;
    private final Lines lines;
    private final Duration interval;
    private final AtomicBoolean wanted = new AtomicBoolean();
    private long dueNanos = System.nanoTime();
    private int failedTradesAsked;

    Reconciler(ClobClient client, Lines lines, Duration interval) {
        this.client = client;
        this.lines = lines;
        this.interval = interval;
    }

    /** The next run reads everything, whatever else is the case. */
    void request() {
        wanted.set(true);
    }

    /** Reads if the interval is up or anything is unsettled, and always while the user channel is down. */
    void run(boolean channelIsUp) {
        boolean full = wanted.getAndSet(false)
                || System.nanoTime() - dueNanos >= 0
                || lines.get(
                        () -> lines.all().stream().anyMatch(line -> line.balanceReadings < FIRST_BALANCE_READINGS));
        if (!full && channelIsUp && lines.get(this::isQuiet)) {
            return;
        }
        Reading reading = lines.get(this::begin);
        if (reading.lines().isEmpty()) {
            return;
        }
        if (full) {
            attempt(reading, FAILED_UNREAD, this::readFailedTrades);
        }
        boolean read = attempt(reading, ORDERS_UNREAD, () -> readOrders(reading));
        if (full && read && attempt(reading, BALANCES_UNREAD, () -> readBalances(reading.lines()))) {
            dueNanos = System.nanoTime() + interval.toNanos();
        } else if (full) {
            request();
        }
    }

    private boolean isQuiet() {
        return lines.all().stream().allMatch(line -> line.reconciled)
                && lines.orders()
                        .allMatch(order -> order.isDone()
                                || (order.isRestingQuietly()
                                        && order.unsettledSinceMs().isEmpty()));
    }

    private Reading begin() {
        long nowMs = System.currentTimeMillis();
        lines.all().stream()
                .filter(line -> line.cursorMs > nowMs + OVERLAP_MS)
                .forEach(line -> line.cursorMs = nowMs - LOOK_BACK_MS);
        return new Reading(
                System.nanoTime(),
                nowMs,
                List.copyOf(lines.all()),
                lines.orders().filter(FollowedOrder::shouldBeListed).toList(),
                lines.all().stream().mapToLong(line -> line.cursorMs).min().orElse(0) - OVERLAP_MS);
    }

    private boolean attempt(Reading reading, String subject, Runnable read) {
        try {
            read.run();
            lines.update(() -> reading.lines().forEach(line -> line.recovered(subject)));
            return true;
        } catch (FeedException e) {
            lines.update(() -> reading.lines().forEach(line -> line.warn(subject, FeedException.messageOf(e))));
            return false;
        }
    }

    /** By id, since one can be confirmed long after the cursor has passed its match. */
    private void readFailedTrades() {
        List<String> ids = lines.get(() -> lines.orders()
                .flatMap(order -> order.failedTradeIds().stream())
                .distinct()
                .toList());
        for (int left = Math.min(ids.size(), MAX_FAILED_TRADES_A_READING); left > 0; left--) {
            failedTradesAsked = (failedTradesAsked + 1) % ids.size();
            List<ClobMessages.VenueTrade> found = client.tradesWithId(ids.get(failedTradesAsked));
            lines.update(() -> found.forEach(lines::hear));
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
        lines.update(() -> {
            trades.forEach(lines::hear);
            found.values().forEach(lines::hear);
            lines.forgetOrdersHeardBefore(reading.beganNanos());
            reading.expected().stream()
                    .filter(order -> !found.containsKey(order.hash))
                    .forEach(order -> order.notFound(reading.beganNanos()));
            reading.lines().forEach(line -> catchUp(line, reading));
        });
    }

    private static void catchUp(ClobLine line, Reading reading) {
        long cursorMs = reading.beganMs();
        boolean complete = true;
        for (FollowedOrder order : line.orders.values()) {
            order.checkTrades(reading.beganNanos());
            complete &= !order.isInDoubt() && !order.mayHaveUnseenTrades();
            cursorMs = Math.min(cursorMs, order.unsettledSinceMs().orElse(cursorMs));
        }
        line.cursorMs = complete ? cursorMs : line.cursorMs;
        line.reconciled |= complete;
        line.report(new VenueReport.CaughtUp(Long.toString(line.cursorMs), complete));
    }

    private void readBalances(List<ClobLine> readers) {
        Set<Contract> contracts = lines.get(
                () -> readers.stream().flatMap(line -> line.contracts.stream()).collect(Collectors.toSet()));
        long cashMicros = client.collateral().balanceMicros();
        Map<String, Long> shares = new TreeMap<>();
        for (Contract contract : contracts) {
            for (Outcome outcome : Outcome.values()) {
                String tokenId = contract.tokenId(outcome);
                client.sharesMicros(contract, tokenId).ifPresent(micros -> shares.put(tokenId, micros));
            }
        }
        lines.update(() -> readers.forEach(line -> {
            Map<String, Long> own = new TreeMap<>(shares);
            own.keySet()
                    .retainAll(line.contracts.stream()
                            .flatMap(contract -> Stream.of(contract.yesTokenId(), contract.noTokenId()))
                            .toList());
            line.balanceReadings = Math.min(FIRST_BALANCE_READINGS, line.balanceReadings + 1);
            line.report(new VenueReport.Balances(cashMicros, own));
        }));
    }
}
