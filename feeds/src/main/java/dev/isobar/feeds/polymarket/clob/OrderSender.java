package dev.isobar.feeds.polymarket.clob;

import dev.isobar.core.order.OrderStatus;
import dev.isobar.core.polymarket.ClobOrder;
import dev.isobar.feeds.FeedException;
import dev.isobar.feeds.gateway.Fence;
import dev.isobar.feeds.gateway.SendPermit;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Places and cancels the orders of all sessions, in batches and within the venue's rate limits. */
final class OrderSender {
    static final String POST_ONLY = "the venue takes only post-only orders, as it does after a restart";

    private static final String SELF_TRADE = "it would trade with another order of the same wallet";
    private static final String CANCELS_FAIL = "Polymarket did not take a cancel";
    private static final int MAX_BATCH = 15;
    private static final int MAX_POSTS_AT_ONCE = 4;
    private static final long MIN_BACKOFF_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
    private static final long MAX_BACKOFF_NANOS = TimeUnit.SECONDS.toNanos(2);

    private final ClobClient client;
    private final WalletSessions sessions;
    private final Fence fence;
    private final Duration cancelInterval;
    private final TokenBucket placements = new TokenBucket(40, 60, System.nanoTime());
    private final TokenBucket cancels = new TokenBucket(80, 120, System.nanoTime());
    private int postsUnderWay;
    private long backoffNanos;
    private long resumeAtNanos = System.nanoTime();
    private long postOnlyUntilNanos = System.nanoTime();

    OrderSender(ClobClient client, WalletSessions sessions, Fence fence, Duration cancelInterval) {
        this.client = client;
        this.sessions = sessions;
        this.fence = fence;
        this.cancelInterval = cancelInterval;
    }

    /** Posts what may leave now. It does not wait for the replies, so one that is lost holds up no other order. */
    void place() {
        for (List<FollowedOrder> next = sessions.get(this::takeBatch);
                !next.isEmpty();
                next = sessions.get(this::takeBatch)) {
            List<FollowedOrder> batch = next;
            Thread.startVirtualThread(() -> post(batch));
        }
    }

    private List<FollowedOrder> takeBatch() {
        long now = System.nanoTime();
        boolean open = postsUnderWay < MAX_POSTS_AT_ONCE && now - resumeAtNanos >= 0;
        List<FollowedOrder> batch = new ArrayList<>();
        List<FollowedOrder> queued = sessions.orders()
                .filter(FollowedOrder::isQueued)
                .sorted(Comparator.comparingLong(order -> order.issuedAtNanos - now))
                .toList();
        for (FollowedOrder order : queued) {
            if (!fence.allowsSending(order.issuedAtNanos)) {
                order.missDeadline();
            } else if (now - postOnlyUntilNanos < 0 && !order.terms.postOnly()) {
                order.end(OrderStatus.REJECTED, POST_ONLY);
            } else if (open && batch.size() < MAX_BATCH && passesSelfTradeCheck(order) && placements.take(now)) {
                order.beginPosting();
                batch.add(order);
            }
        }
        postsUnderWay += batch.isEmpty() ? 0 : 1;
        return batch;
    }

    /** Denies an order that would trade with its own wallet. If the order that it crosses is still changing, it waits instead. */
    private boolean passesSelfTradeCheck(FollowedOrder order) {
        ClobOrder terms = order.terms;
        List<FollowedOrder> crossing = sessions.orders()
                .filter(other -> other.isAtVenue()
                        && (other.terms.tif().rests() || terms.tif().rests()))
                .filter(other -> terms.crosses(other.terms.tokenId(), other.terms.side(), other.terms.priceMicros()))
                .toList();
        if (crossing.stream().anyMatch(FollowedOrder::isRestingQuietly) || sessions.crossesForeignOrder(terms)) {
            order.end(OrderStatus.DENIED, SELF_TRADE);
            return false;
        }
        return crossing.isEmpty();
    }

    private void post(List<FollowedOrder> batch) {
        SendPermit permit = fence.permit(batch.getFirst().issuedAtNanos);
        List<ClobMessages.Answer> answers = answersTo(batch, permit);
        sessions.update(() -> {
            postsUnderWay--;
            long now = System.nanoTime();
            boolean turnedAway = false;
            for (int i = 0; i < batch.size(); i++) {
                if (answers.get(i) instanceof ClobMessages.Answer.PostOnlyMode(Duration remaining)) {
                    postOnlyUntilNanos = now + remaining.toNanos();
                    turnedAway = true;
                }
                turnedAway |= answers.get(i) instanceof ClobMessages.Answer.NotNow;
                batch.get(i).answered(answers.get(i));
            }
            backoffNanos = turnedAway ? Math.clamp(2 * backoffNanos, MIN_BACKOFF_NANOS, MAX_BACKOFF_NANOS) : 0;
            resumeAtNanos = turnedAway ? now + backoffNanos : resumeAtNanos;
        });
    }

    private List<ClobMessages.Answer> answersTo(List<FollowedOrder> batch, SendPermit permit) {
        try {
            return client.post(batch.stream().map(order -> order.terms).toList(), permit);
        } catch (RuntimeException e) {
            String why = FeedException.messageOf(e);
            return Collections.nCopies(
                    batch.size(),
                    permit.revoke() ? new ClobMessages.Answer.NotNow(why) : new ClobMessages.Answer.Unknown(why));
        }
    }

    /** Blocks for one request. The burst allowed is well below the most that a request may hold. */
    void cancel() {
        List<String> hashes = sessions.get(() -> {
            long now = System.nanoTime();
            List<FollowedOrder> due = sessions.orders()
                    .filter(order -> order.isCancelDue(now) && cancels.take(now))
                    .toList();
            due.forEach(order -> order.cancelSent(now + cancelInterval.toNanos()));
            return due.stream().map(order -> order.hash).distinct().toList();
        });
        if (hashes.isEmpty()) {
            return;
        }
        try {
            client.cancel(hashes);
            sessions.update(() -> sessions.all().forEach(session -> session.recovered(CANCELS_FAIL)));
        } catch (FeedException e) {
            sessions.update(() -> sessions.all().stream()
                    .filter(session -> hashes.stream().anyMatch(session.orders::containsKey))
                    .forEach(session -> session.warn(CANCELS_FAIL, FeedException.messageOf(e))));
        }
    }
}
