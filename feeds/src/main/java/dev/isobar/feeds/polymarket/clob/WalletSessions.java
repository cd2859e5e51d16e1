package dev.isobar.feeds.polymarket.clob;

import dev.isobar.core.polymarket.ClobOrder;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The sessions of this node that share the wallet, and the wallet's other resting orders. Use it only within
 * {@link #update} or {@link #get}.
 */
final class WalletSessions {
    private record Heard(ClobMessages.VenueOrder order, long atNanos) {}

    private final Set<ClobSession> sessions = new LinkedHashSet<>();

    /** The wallet's orders, whoever placed them. A reading drops those that it no longer finds. */
    private final Map<String, Heard> walletOrders = new HashMap<>();

    /** Each session gets the reports that the change causes as one batch. */
    synchronized <T> T get(Supplier<T> change) {
        try {
            return change.get();
        } finally {
            sessions.forEach(ClobSession::flush);
        }
    }

    void update(Runnable change) {
        get(() -> {
            change.run();
            return true;
        });
    }

    Set<ClobSession> all() {
        return sessions;
    }

    Stream<FollowedOrder> orders() {
        return sessions.stream().flatMap(session -> session.orders.values().stream());
    }

    /** While a session moves within this node, its old connection and its new one both follow its orders. */
    private Stream<FollowedOrder> withHash(String hash) {
        return sessions.stream().flatMap(session -> Stream.ofNullable(session.orders.get(hash)));
    }

    /** Each session gets only the parts of its own orders. */
    void hear(ClobMessages.VenueTrade trade) {
        trade.parts()
                .forEach(part -> withHash(part.clientId()).forEach(order -> order.hear(part, trade.matchedAtMs())));
    }

    void hear(ClobMessages.VenueOrder news) {
        walletOrders.merge(
                news.hash(),
                new Heard(news, System.nanoTime()),
                (old, fresh) -> old.order().isResting() ? fresh : old);
        withHash(news.hash()).forEach(order -> order.hear(news));
    }

    void forgetOrdersHeardBefore(long nanos) {
        walletOrders.values().removeIf(heard -> heard.atNanos() - nanos < 0);
    }

    /** Whether the order would trade with one that was placed from another node, or by hand. */
    boolean crossesForeignOrder(ClobOrder terms) {
        return walletOrders.values().stream()
                .map(Heard::order)
                .anyMatch(other -> other.isResting()
                        && terms.crosses(other.tokenId(), other.side(), other.priceMicros())
                        && withHash(other.hash()).findAny().isEmpty());
    }
}
