package dev.isobar.feeds.polymarket.clob;

import static java.util.Objects.requireNonNull;

import dev.isobar.core.gateway.SignedCall;
import dev.isobar.core.gateway.VenueReport;
import dev.isobar.core.order.OrderStatus;
import dev.isobar.core.polymarket.ChainCall;
import dev.isobar.core.polymarket.ClobBrief;
import dev.isobar.feeds.FeedException;
import dev.isobar.feeds.polymarket.chain.TransactionSender;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The chain calls of all sessions. They share the wallet's nonce, so one is signed only when none is under way. */
final class CallQueue {
    /** Attempts to sign a call and have it accepted. Each wait is one poll interval longer than the last. */
    private static final int MAX_ATTEMPTS = 10;

    private static final String REDEEMED_ALREADY =
            "the shares had left the wallet, so the venue or the owner has redeemed them";
    private static final String UNCHECKED = "A transaction's progress cannot be read";

    private static final class Call {
        final ClobSession session;
        final String id;
        final ChainCall terms;

        @Nullable
        SignedCall signed;

        @Nullable
        String receiptId;

        boolean stored;
        boolean mayHaveLeft;
        int failures;
        long dueNanos = System.nanoTime();

        Call(ClobSession session, String id, ChainCall terms) {
            this.session = session;
            this.id = id;
            this.terms = terms;
        }
    }

    private final TransactionSender transactions;
    private final ClobClient client;
    private final ShareBalances shares;
    private final WalletSessions sessions;
    private final Duration poll;
    private final List<Call> calls = new ArrayList<>();

    CallQueue(
            TransactionSender transactions,
            ClobClient client,
            ShareBalances shares,
            WalletSessions sessions,
            Duration poll) {
        this.shares = shares;
        this.poll = poll;
        this.transactions = transactions;
        this.client = client;
        this.sessions = sessions;
    }

    /** Call this and the next three methods with {@link WalletSessions} locked. */
    void add(ClobSession session, ClobBrief.CallNote note) {
        Call call = new Call(session, note.clientId(), note.call());
        call.signed = note.signed();
        call.receiptId = note.receiptId();
        call.stored = note.signed() != null;
        call.mayHaveLeft = call.stored;
        session.contracts.add(note.call().contract());
        calls.add(call);
    }

    void stored(ClobSession session, String id) {
        calls.stream()
                .filter(call -> call.session.equals(session) && call.id.equals(id))
                .forEach(call -> call.stored = true);
    }

    void cancel(ClobSession session, String id) {
        calls.removeIf(call -> call.session.equals(session) && call.id.equals(id) && !call.stored);
    }

    void leave(ClobSession session) {
        calls.removeIf(call -> call.session.equals(session));
    }

    /** Blocks while it moves each call that is under way one step on. */
    void run() {
        sessions.get(() -> calls.stream().filter(call -> call.stored).toList()).forEach(this::advance);
        sessions.get(() -> calls.stream().findFirst().filter(_ -> calls.stream().allMatch(call -> call.signed == null)))
                .filter(call -> System.nanoTime() - call.dueNanos >= 0)
                .ifPresent(this::sign);
    }

    private void sign(Call call) {
        Optional<ChainCall> needed = stillNeeded(call.terms);
        Optional<String> refusal = transactions.refusal();
        if (needed.isEmpty()) {
            end(call, OrderStatus.FILLED, REDEEMED_ALREADY);
            return;
        } else if (refusal.isPresent()) {
            end(call, OrderStatus.DENIED, refusal.get());
            return;
        }
        try {
            SignedCall signed = transactions.sign(needed.get(), call.session.sessionTag + call.id);
            sessions.update(() -> {
                call.signed = signed;
                call.session.report(new VenueReport.CallSigned(call.id, signed));
            });
        } catch (FeedException e) {
            if (e.permanent() || !mayTryAgain(call)) {
                fail(call, FeedException.messageOf(e));
            }
        }
    }

    /** The venue can redeem by itself, so a redemption is of what the wallet still holds. Empty if that is nothing. */
    private Optional<ChainCall> stillNeeded(ChainCall call) {
        if (call.kind() != ChainCall.Kind.REDEEM) {
            return Optional.of(call);
        }
        long qtyMicros = Math.min(
                call.qtyMicros(),
                shares.heldMicros(call.contract(), call.outcome()).orElse(Long.MAX_VALUE));
        return qtyMicros < Math.min(call.qtyMicros(), FollowedOrder.DUST_MICROS)
                ? Optional.empty()
                : Optional.of(new ChainCall(call.kind(), call.contract(), call.outcome(), qtyMicros));
    }

    private boolean mayTryAgain(Call call) {
        call.failures++;
        call.dueNanos = System.nanoTime() + call.failures * poll.toNanos();
        return call.failures < MAX_ATTEMPTS;
    }

    /** The desk forgets the signature too, so that a new owner does not take it for one that may have left. */
    private void signAgainLater(Call call, String reason) {
        if (!mayTryAgain(call)) {
            fail(call, reason);
            return;
        }
        sessions.update(() -> {
            call.signed = null;
            call.stored = false;
            call.mayHaveLeft = false;
            call.session.report(new VenueReport.NeverArrived(call.id, reason));
        });
    }

    /** A redemption may have failed because the venue's own came first. */
    private void fail(Call call, String reason) {
        if (stillNeeded(call.terms).isEmpty()) {
            end(call, OrderStatus.FILLED, REDEEMED_ALREADY);
        } else {
            end(call, OrderStatus.REJECTED, reason);
        }
    }

    private void advance(Call call) {
        SignedCall signed = requireNonNull(call.signed);
        boolean first = !call.mayHaveLeft;
        call.mayHaveLeft = true;
        try {
            switch (first ? transactions.send(signed) : transactions.check(signed, call.receiptId)) {
                case TransactionSender.Progress.Pending(String receiptId) -> noteReceipt(call, receiptId);
                case TransactionSender.Progress.Done(String receiptId) -> {
                    noteReceipt(call, receiptId);
                    refreshBalances(call);
                    end(call, OrderStatus.FILLED, "");
                }
                case TransactionSender.Progress.Failed(String reason) -> fail(call, reason);
                case TransactionSender.Progress.TurnedAway(String reason) -> signAgainLater(call, reason);
                case TransactionSender.Progress.Untraceable _
                when stillNeeded(call.terms).isEmpty() -> end(call, OrderStatus.FILLED, "");
                case TransactionSender.Progress.Untraceable(String reason) -> {
                    sessions.update(() -> call.session.report(new VenueReport.Discrepancy(reason)));
                    end(call, OrderStatus.CANCELLED, reason);
                }
            }
        } catch (FeedException e) {
            sessions.update(() -> call.session.warn(UNCHECKED, FeedException.messageOf(e)));
        }
    }

    /**
     * Until this is done, the order book refuses to sell what was minted. A failure is only a warning, as the call has
     * taken effect.
     */
    private void refreshBalances(Call call) {
        try {
            client.refreshBalances(List.of(call.terms.contract()));
        } catch (FeedException e) {
            sessions.update(() -> call.session.report(
                    new VenueReport.Warning("Polymarket's balances were not refreshed: " + e.getMessage())));
        }
    }

    private void noteReceipt(Call call, @Nullable String receiptId) {
        if (receiptId != null && call.receiptId == null) {
            call.receiptId = receiptId;
            sessions.update(() -> call.session.report(new VenueReport.Accepted(call.id, receiptId)));
        }
    }

    private void end(Call call, OrderStatus status, String reason) {
        sessions.update(() -> {
            calls.remove(call);
            call.session.recovered(UNCHECKED);
            call.session.report(new VenueReport.Ended(call.id, status, reason));
        });
    }
}
