package dev.isobar.core.fx;

import dev.isobar.core.order.OrderStatus;
import dev.isobar.core.session.Floor;
import dev.isobar.core.strategy.LogLevel;
import dev.isobar.core.strategy.Reply;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The strategy's calls that placed or cancelled orders, until it has heard what came of them.
 *
 * <p>A class-style strategy learns of a fill only by the return of its own call, and is checkpointed only between
 * callbacks. So a crash in mid-callback leaves orders that its checkpoint knows nothing of. They are kept, and if the
 * restarted strategy asks for the same again, it is given their result and nothing is placed. Its first different order
 * shows that it has moved on.
 */
final class Deals {
    /** A callback that never returns must not grow the state without end. */
    private static final int MAX_UNHEARD = 100;

    /** {@code request} is the same text for the same call. */
    record Unheard(String request, List<FxOrder> orders) {}

    private static final class Deal {
        final String request;
        final List<FxOrder> orders;
        long requestId;
        boolean cancels;
        boolean refusedByVenue;

        Deal(String request, List<FxOrder> orders) {
            this.request = request;
            this.orders = new ArrayList<>(orders);
        }

        boolean isUndecided() {
            return orders.stream()
                    .anyMatch(order -> order.status().isWorking() && (cancels || order.status() != OrderStatus.OPEN));
        }

        Optional<FxOrder> failure() {
            return orders.stream()
                    .filter(order -> !order.status().isWorking() && order.filledUnits() == 0)
                    .findFirst();
        }
    }

    private final Floor floor;
    private final List<Deal> unanswered = new ArrayList<>(0);
    private final List<Deal> ofThisCallback = new ArrayList<>(0);
    private final List<Deal> interrupted = new ArrayList<>(0);

    Deals(Floor floor, List<Unheard> saved) {
        this.floor = floor;
        saved.forEach(unheard -> interrupted.add(new Deal(unheard.request(), unheard.orders())));
    }

    /** The strategy starts afresh, and awaits nothing. */
    void restart() {
        interrupted.addAll(ofThisCallback);
        interrupted.removeIf(deal -> deal.failure().isPresent());
        ofThisCallback.clear();
        unanswered.clear();
    }

    /** Returns whether the call repeats an interrupted one, whose result it will now get. */
    boolean resume(long requestId, FxCall.Action call) {
        if (interrupted.isEmpty()) {
            return false;
        }
        String request = describe(call);
        Optional<Deal> same = interrupted.stream()
                .filter(deal -> deal.request.equals(request))
                .findFirst();
        if (same.isEmpty()) {
            interrupted.clear();
            return false;
        }
        Deal deal = same.get();
        interrupted.remove(deal);
        if (deal.failure().isPresent()) {
            return false;
        }
        floor.log(
                LogLevel.INFO,
                "The request to " + request + " repeats one from before the restart, and gets the result of order "
                        + deal.orders.getFirst().orderId());
        track(requestId, deal);
        return true;
    }

    void forgetInterrupted() {
        interrupted.clear();
    }

    void placed(long requestId, FxCall.Action call, List<FxOrder> orders) {
        Deal deal = new Deal(describe(call), orders);
        deal.cancels = call instanceof FxCall.Cancel;
        track(requestId, deal);
    }

    private void track(long requestId, Deal deal) {
        deal.requestId = requestId;
        unanswered.add(deal);
        if (ofThisCallback.add(deal) && ofThisCallback.size() > MAX_UNHEARD) {
            ofThisCallback.removeFirst();
        }
    }

    void orderChanged(FxOrder order, boolean refusedByVenue) {
        for (List<Deal> deals : List.of(unanswered, ofThisCallback, interrupted)) {
            for (Deal deal : deals) {
                for (int index = 0; index < deal.orders.size(); index++) {
                    if (deal.orders.get(index).orderId().equals(order.orderId())) {
                        deal.orders.set(index, order);
                        deal.refusedByVenue |= refusedByVenue;
                    }
                }
            }
        }
    }

    /** Answers each call whose orders have filled, come to rest or ended. */
    void answer() {
        if (!unanswered.isEmpty()) {
            List<Deal> decided =
                    unanswered.stream().filter(deal -> !deal.isUndecided()).toList();
            unanswered.removeAll(decided);
            decided.forEach(deal -> floor.agenda().postReply(replyTo(deal)));
        }
    }

    private static Reply replyTo(Deal deal) {
        FxOrder first = deal.orders.getFirst();
        if (deal.cancels) {
            return first.status() == OrderStatus.FILLED
                    ? new Reply.Declined(
                            deal.requestId, "Order " + first.orderId() + " filled before it could be cancelled", true)
                    : new Reply.Dealt(deal.requestId, List.of(first));
        }
        return deal.failure()
                .<Reply>map(order -> new Reply.Declined(
                        deal.requestId,
                        "The order to %s was %s: %s"
                                .formatted(
                                        deal.request,
                                        order.status().name().toLowerCase(Locale.ROOT),
                                        order.statusReason()),
                        !deal.refusedByVenue))
                .orElseGet(() -> new Reply.Dealt(deal.requestId, List.copyOf(deal.orders)));
    }

    boolean isMidCallback() {
        return !ofThisCallback.isEmpty();
    }

    void heard() {
        ofThisCallback.clear();
    }

    List<Unheard> state() {
        return Stream.concat(interrupted.stream(), ofThisCallback.stream())
                .filter(deal -> deal.failure().isEmpty())
                .map(deal -> new Unheard(deal.request, List.copyOf(deal.orders)))
                .toList();
    }

    private static String describe(FxCall.Action call) {
        return switch (call) {
            case FxCall.Submit(FxOrder.Terms terms) ->
                "%s %d %s%s"
                        .formatted(
                                terms.side().name().toLowerCase(Locale.ROOT),
                                terms.units(),
                                terms.instrument(),
                                terms.type() == FxOrder.Type.MARKET
                                        ? ""
                                        : " at " + terms.type().name().toLowerCase(Locale.ROOT) + " "
                                                + Nanos.toDecimal(terms.priceNanos()));
            case FxCall.Close(String instrument) -> "close " + instrument;
            case FxCall.Cancel(String orderId) -> "cancel " + orderId;
        };
    }
}
