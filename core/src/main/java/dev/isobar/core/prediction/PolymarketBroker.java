package dev.isobar.core.prediction;

import static java.util.Objects.requireNonNull;

import dev.isobar.core.account.Position;
import dev.isobar.core.gateway.LiveBroker;
import dev.isobar.core.gateway.Settlement;
import dev.isobar.core.gateway.SignedCall;
import dev.isobar.core.gateway.VenueCommand;
import dev.isobar.core.gateway.VenueLink;
import dev.isobar.core.gateway.VenueReport;
import dev.isobar.core.order.Intent;
import dev.isobar.core.order.Order;
import dev.isobar.core.order.OrderStatus;
import dev.isobar.core.order.StatusCause;
import dev.isobar.core.order.TimeInForce;
import dev.isobar.core.polymarket.ClobAccount;
import dev.isobar.core.polymarket.ClobBrief;
import dev.isobar.core.polymarket.ClobOrder;
import dev.isobar.core.polymarket.Contract;
import dev.isobar.core.risk.Permission;
import dev.isobar.core.session.Input;
import dev.isobar.core.session.SessionContext;
import dev.isobar.core.session.SessionEvent;
import dev.isobar.core.strategy.LogLevel;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Sends orders to Polymarket as commands, and books what the gateway reports. It knows an order by its hash. */
final class PolymarketBroker implements PredictionBroker, LiveBroker {
    /** Finished orders that are still watched, in case one that was given up turns up after all. As many again are kept of those with a failed trade, which may yet be confirmed. */
    static final int MAX_REMEMBERED = 32;

    /** How long after such an order last changed a session that has ended goes on watching it. */
    static final long FAILED_TRADE_WATCH_MS = 3_600_000;

    private static final String EXPIRED = "it reached expiresAt";

    /** @param surplusMicros how much more cash than the session the wallet has lately had, if that is known */
    record Saved(
            String cursor,
            List<PolymarketOrder.State> orders,
            ChainCalls.State calls,
            @Nullable Long surplusMicros) implements State {}

    private final SessionContext context;
    private final MarketBoard board;
    private final Ledger ledger;
    private final Blotter blotter;
    private final PolymarketSetup setup;
    private final Clearing clearing;
    private final ChainCalls calls;
    private final EarlyRedemptions redemptions;
    private final BalanceCheck balances;
    private final Map<String, PolymarketOrder> orders = new LinkedHashMap<>();
    private String cursor;
    private boolean reconciled;
    private @Nullable String discrepancy;

    private PolymarketBroker(
            SessionContext context,
            MarketBoard board,
            Ledger ledger,
            Blotter blotter,
            PolymarketSetup setup,
            @Nullable Saved saved) {
        this.context = context;
        this.board = board;
        this.ledger = ledger;
        this.blotter = blotter;
        this.setup = setup;
        this.clearing = new Clearing(context, board, ledger, blotter, found -> discrepancy = found);
        this.calls =
                new ChainCalls(context, board, ledger, blotter, saved == null ? ChainCalls.State.NONE : saved.calls());
        this.redemptions = new EarlyRedemptions(context, board, saved == null ? null : saved.surplusMicros());
        this.balances = new BalanceCheck(redemptions, board, ledger, blotter, setup.contracts());
        this.cursor = saved == null ? Long.toString(setup.account().sinceMs()) : saved.cursor();
        for (PolymarketOrder.State state : saved == null ? List.<PolymarketOrder.State>of() : saved.orders()) {
            Order order = state.order();
            Ticket ticket = order.status().isWorking()
                    ? blotter.ticket(order.orderId())
                    : new Ticket(board.indexOf(order.intent().marketId()), order);
            clearing.restore(follow(new PolymarketOrder(ticket, state)));
        }
        balances.observe();
    }

    static PredictionBroker.Factory factory(PolymarketSetup setup) {
        return (context, board, ledger, blotter, saved) ->
                new PolymarketBroker(context, board, ledger, blotter, setup, saved.live());
    }

    private PolymarketOrder follow(PolymarketOrder order) {
        orders.put(order.hash(), order);
        return order;
    }

    @Override
    public Permission permission(String marketId) {
        return board.indexOf(marketId) >= 0 && setup.contract(marketId) == null
                ? new Permission.Denied("the venue lists no tokens for this market")
                : Permission.GRANTED;
    }

    private Contract contract(String marketId) {
        return requireNonNull(setup.contract(marketId));
    }

    @Override
    public void place(Ticket ticket) {
        Intent.Limit asked = ticket.terms();
        long number = Long.parseLong(ticket.orderId().substring(1));
        ClobOrder terms = new ClobOrder(
                contract(asked.marketId()),
                asked.outcome(),
                asked.side(),
                ticket.remainingMicros(),
                ticket.limitMicros(),
                board.market(ticket.marketIndex()).tickMicros(),
                asked.tif(),
                asked.postOnly(),
                asked.tif() == TimeInForce.GTD ? asked.expiresAtMs() : null,
                setup.account().saltBase() + number,
                context.nowMs());
        String hash = setup.orderHash().apply(terms);
        blotter.identify(ticket, hash);
        follow(new PolymarketOrder(ticket, new PolymarketOrder.State(ticket.order(), terms, null, false, List.of())));
        context.emit(new SessionEvent.Commanded(new VenueCommand.Place(hash, terms)));
        balances.observe();
    }

    @Override
    public void convert(Order order) {
        calls.convert(order, contract(order.intent().marketId()));
        balances.observe();
    }

    @Override
    public void withdrawConversions(Predicate<Order> chosen, String reason) {
        calls.withdraw(chosen, reason);
    }

    @Override
    public void cancel(Ticket ticket) {
        withdraw(ticket, "cancelled by the strategy");
    }

    /** The order goes on working until the venue says otherwise. */
    @Override
    public void withdraw(Ticket ticket, String reason) {
        PolymarketOrder order =
                requireNonNull(orders.get(requireNonNull(ticket.order().venueOrderId())));
        if (order.cancelReason == null) {
            order.cancelReason = reason;
            context.emit(new SessionEvent.Commanded(new VenueCommand.Cancel(order.hash(), order.hash())));
        }
    }

    @Override
    public void apply(VenueReport report) {
        switch (report) {
            case VenueReport.OfOrder news -> hear(news);
            case VenueReport.Matched trade -> {
                PolymarketOrder order = orders.get(trade.clientId());
                if (order != null) {
                    clearing.hear(order, trade);
                }
            }
            case VenueReport.CallSigned(String clientId, SignedCall signed) -> calls.signed(clientId, signed);
            case VenueReport.Balances wallet -> {
                String shortfall = balances.read(wallet);
                discrepancy = shortfall == null ? discrepancy : shortfall;
            }
            case VenueReport.Discrepancy(String message) -> discrepancy = message;
            case VenueReport.CaughtUp(String newCursor, boolean complete) -> {
                cursor = newCursor;
                reconciled |= complete;
            }
            case VenueReport.Warning(String message) -> context.log(LogLevel.WARN, message);
            case VenueReport.LotClosed _, VenueReport.LotFinanced _, VenueReport.OpenLots _ -> {}
        }
        payOutResolved();
        balances.observe();
        orders.values().stream()
                .filter(PolymarketOrder::isDone)
                .collect(Collectors.partitioningBy(order -> order.hasTrade(Settlement.FAILED)))
                .values()
                .forEach(done -> done.subList(0, Math.max(0, done.size() - MAX_REMEMBERED))
                        .forEach(order -> orders.remove(order.hash())));
    }

    private void hear(VenueReport.OfOrder news) {
        PolymarketOrder order = orders.get(news.clientId());
        if (order == null) {
            calls.hear(news);
            return;
        }
        switch (news) {
            case VenueReport.Accepted _ -> {
                if (order.terms.tif().rests() && order.status().isWorking() && order.status() != OrderStatus.OPEN) {
                    blotter.report(order.ticket, OrderStatus.OPEN, null);
                }
            }
            case VenueReport.Unanswered(String _, String reason) -> {
                if (order.status() == OrderStatus.PENDING) {
                    blotter.report(order.ticket, OrderStatus.UNKNOWN, reason);
                }
            }
            case VenueReport.NeverArrived(String _, String reason) -> close(order, OrderStatus.CANCELLED, reason);
            case VenueReport.Ended(String _, OrderStatus status, String reason) -> close(order, status, reason);
            case VenueReport.Executed _ -> {}
        }
    }

    private void close(PolymarketOrder order, OrderStatus status, String reason) {
        if (order.closed) {
            return;
        }
        order.closed = true;
        // To the back, so that orders are forgotten in the order in which they ended.
        orders.remove(order.hash());
        follow(order);
        if (!order.status().isWorking()) {
            return;
        }
        if (status == OrderStatus.FILLED && order.hasTrade(Settlement.FAILED)) {
            blotter.report(order.ticket, OrderStatus.CANCELLED, StatusCause.TRADE_FAILED_ON_CHAIN.words());
        } else if (status == OrderStatus.CANCELLED && order.expiryMs() <= context.nowMs()) {
            blotter.report(order.ticket, OrderStatus.EXPIRED, EXPIRED);
        } else if (status == OrderStatus.CANCELLED) {
            blotter.report(order.ticket, status, Objects.requireNonNullElse(order.cancelReason, reason));
        } else {
            blotter.report(order.ticket, status, status == OrderStatus.FILLED ? null : reason);
        }
    }

    @Override
    public void payOut(int marketIndex) {
        payOutResolved();
    }

    /** A resolved market pays once nothing under way can change what is held in it. */
    private void payOutResolved() {
        for (Position position : ledger.positions()) {
            int marketIndex = position.index();
            if (board.isResolved(marketIndex)
                    && !calls.isBusyWith(position.marketId())
                    && orders.values().stream()
                            .allMatch(order -> order.ticket.marketIndex() != marketIndex || order.isDone())) {
                calls.payOut(marketIndex, contract(position.marketId()));
            }
        }
    }

    @Override
    public void bookChanged(int marketIndex) {}

    @Override
    public void traded(Input.Traded trade) {}

    @Override
    public long nextDueMs() {
        long dueMs = calls.nextDueMs();
        for (PolymarketOrder order : orders.values()) {
            if (order.status().isWorking() && order.cancelReason == null) {
                dueMs = Math.min(dueMs, order.expiryMs());
            }
        }
        return dueMs;
    }

    /** The venue takes no expiry under three minutes, so the session keeps the time itself. */
    @Override
    public void runDue() {
        calls.runDue();
        for (PolymarketOrder order : orders.values()) {
            if (order.status().isWorking() && order.expiryMs() <= context.nowMs()) {
                withdraw(order.ticket, EXPIRED);
            }
        }
    }

    @Override
    public void clockSetBack() {
        calls.retryAtOnce();
    }

    @Override
    public boolean awaitsVenue() {
        return calls.isBusy()
                || orders.values().stream().anyMatch(order -> !order.isDone() && !order.isRestingQuietly());
    }

    /** Whether a trade has failed so lately that it may yet be confirmed. */
    boolean watchesFailedTrades() {
        return orders.values().stream()
                .anyMatch(order -> order.hasTrade(Settlement.FAILED)
                        && context.nowMs() - order.ticket.order().updatedAtMs() < FAILED_TRADE_WATCH_MS);
    }

    @Override
    public boolean isReconciled() {
        return reconciled;
    }

    @Override
    public @Nullable String takeDiscrepancy() {
        String found = discrepancy;
        discrepancy = null;
        return found;
    }

    @Override
    public VenueLink link() {
        ClobBrief brief = new ClobBrief(
                orders.values().stream().map(PolymarketOrder::note).toList(),
                calls.notes(),
                ledger.positions().stream()
                        .map(position -> contract(position.marketId()))
                        .toList());
        ClobAccount account = setup.account();
        return new VenueLink(
                ClobAccount.VENUE,
                account.wallet().accountKey(),
                Long.toString(account.saltBase()),
                cursor,
                List.of(),
                brief);
    }

    @Override
    public Saved state() {
        return new Saved(
                cursor,
                orders.values().stream().map(PolymarketOrder::state).toList(),
                calls.state(),
                redemptions.leastSurplusMicros());
    }
}
