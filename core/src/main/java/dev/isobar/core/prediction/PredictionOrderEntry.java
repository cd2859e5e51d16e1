package dev.isobar.core.prediction;

import dev.isobar.core.Side;
import dev.isobar.core.order.Intent;
import dev.isobar.core.order.Order;
import dev.isobar.core.order.OrderStatus;
import dev.isobar.core.risk.Permission;
import dev.isobar.core.session.OrderCall;
import dev.isobar.core.session.SessionContext;
import dev.isobar.core.session.UnsavedOrders;
import dev.isobar.core.strategy.Callback;
import dev.isobar.core.strategy.LogLevel;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Holds a strategy's intents until its turn ends, and then turns them into orders and cancels. */
final class PredictionOrderEntry {
    private sealed interface Staged {}

    private record Place(String orderId, Intent.Placement intent, Permission permission) implements Staged {}

    private record Repeat(Order earlier) implements Staged {}

    private record Cancel(Intent.Cancel intent) implements Staged {}

    private final SessionContext context;
    private final Blotter blotter;
    private final OrderChecks checks;
    private final PredictionBroker broker;
    private final List<Staged> staged = new ArrayList<>(0);
    private long orderCount;
    private long stagedOrderCount;

    PredictionOrderEntry(
            SessionContext context, Blotter blotter, OrderChecks checks, PredictionBroker broker, long orderCount) {
        this.context = context;
        this.blotter = blotter;
        this.checks = checks;
        this.broker = broker;
        this.orderCount = orderCount;
    }

    String submit(Intent intent) {
        return switch (intent) {
            case Intent.Placement placement ->
                switch (context.unsaved().judge(PredictionOrderCall.purposeOf(placement), reduces(placement), 0)) {
                    case UnsavedOrders.Fresh _ -> stage(placement, Permission.GRANTED);
                    case UnsavedOrders.Refused(String reason) -> stage(placement, new Permission.Denied(reason));
                    case UnsavedOrders.Repeat(OrderCall earlier) -> {
                        Order order = ((PredictionOrderCall) earlier).order();
                        staged.add(new Repeat(order));
                        yield order.orderId();
                    }
                };
            case Intent.Cancel cancel -> {
                if (!(context.unsaved().judge(new PredictionCancelCall(cancel).purpose(), true, 0)
                        instanceof UnsavedOrders.Repeat)) {
                    staged.add(new Cancel(cancel));
                }
                yield Objects.requireNonNullElse(cancel.orderId(), "");
            }
        };
    }

    private static boolean reduces(Intent.Placement intent) {
        return PredictionOrderCall.purposeOf(intent).side() == Side.SELL;
    }

    private String stage(Intent.Placement intent, Permission permission) {
        String orderId = "o" + (orderCount + ++stagedOrderCount);
        staged.add(new Place(orderId, intent, permission));
        return orderId;
    }

    boolean hasStaged() {
        return !staged.isEmpty();
    }

    boolean hasStagedOrders() {
        return stagedOrderCount > 0;
    }

    void commit(Permission permission) {
        long numbered = stagedOrderCount;
        orderCount += numbered;
        context.pendingReload().ifRefused(() -> orderCount -= numbered);
        List<Staged> all = List.copyOf(staged);
        abort();
        for (Staged next : all) {
            switch (next) {
                case Place place -> place(place, permission.and(place.permission()));
                case Repeat(Order earlier) -> context.pendingReload().whenAccepted(() -> remind(earlier));
                case Cancel(Intent.Cancel cancel) -> {
                    context.unsaved().add(new PredictionCancelCall(cancel), 0);
                    context.pendingReload().whenAccepted(() -> cancel(cancel));
                }
            }
        }
    }

    void abort() {
        staged.clear();
        stagedOrderCount = 0;
    }

    private void place(Place place, Permission permission) {
        OrderChecks.Verdict verdict =
                permission.and(broker.permission(place.intent().marketId())) instanceof Permission.Denied(String reason)
                        ? new OrderChecks.Denied(reason)
                        : checks.judge(place.intent());
        switch (verdict) {
            case OrderChecks.Denied(String reason) -> {
                Order denied = open(place.orderId(), place.intent(), OrderStatus.DENIED, reason);
                context.pendingReload().whenAccepted(() -> blotter.announce(denied));
            }
            case OrderChecks.Admitted(int _, Intent.Limit limit) ->
                broker.place(blotter.enter(open(place.orderId(), limit, OrderStatus.PENDING, null)));
            case OrderChecks.Admitted(int _, Intent.Placement conversion) ->
                broker.convert(open(place.orderId(), conversion, OrderStatus.PENDING, null));
        }
    }

    private Order open(String orderId, Intent.Placement intent, OrderStatus status, @Nullable String reason) {
        Order order = new Order(orderId, intent, 0, status, reason, context.nowMs(), context.nowMs());
        context.unsaved().add(new PredictionOrderCall(order), 0);
        return order;
    }

    /** The strategy may now wait for the order to end. If it has, and the notice of that is gone, it gets another. */
    private void remind(Order earlier) {
        context.log(
                LogLevel.INFO, "An intent repeats one from before the restart, and gets order " + earlier.orderId());
        Callback notice = new Callback.OrderUpdated(earlier);
        if (!earlier.status().isWorking() && !context.callbacks().holds(notice)) {
            context.callbacks().postNotice(notice);
        }
    }

    private void cancel(Intent.Cancel cancel) {
        blotter.tickets().stream()
                .filter(ticket -> cancel.matches(ticket.order()))
                .forEach(broker::cancel);
        broker.withdrawConversions(cancel::matches, "cancelled by the strategy");
    }

    long orderCount() {
        return orderCount;
    }
}
