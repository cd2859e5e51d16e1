package dev.isobar.feeds.oanda;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.core.Side;
import dev.isobar.feeds.FeedJson;
import dev.isobar.feeds.MalformedException;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The account's positions as of one transaction, from which transactions can be undone. Its methods throw
 * {@link MalformedException}.
 */
final class OandaPositions {
    private record Key(String instrument, Side side) {}

    private final Map<Key, BigDecimal> units = new HashMap<>();
    private final Map<String, Set<String>> tradeIds = new HashMap<>();
    private final long lastId;

    /** From the reply to {@code openPositions}. */
    OandaPositions(JsonNode reply) {
        lastId = OandaTransactions.lastId(reply);
        FeedJson.list(reply, "positions").forEach(position -> {
            String instrument = FeedJson.text(position, "instrument");
            add(
                    instrument,
                    Side.BUY,
                    OandaTransactions.signedUnits(position.path("long")).abs());
            add(
                    instrument,
                    Side.SELL,
                    OandaTransactions.signedUnits(position.path("short")).abs());
            tradeIds.put(instrument, OandaAccount.tradesOf(position).collect(Collectors.toUnmodifiableSet()));
        });
    }

    long lastId() {
        return lastId;
    }

    /** Takes a transaction's effect back. */
    void undo(JsonNode transaction) {
        if (transaction.path("type").asText().equals("ORDER_FILL")) {
            String instrument = FeedJson.text(transaction, "instrument");
            Side side = OandaTransactions.side(transaction);
            BigDecimal opened = transaction.hasNonNull("tradeOpened")
                    ? OandaTransactions.signedUnits(transaction.path("tradeOpened"))
                            .abs()
                    : BigDecimal.ZERO;
            add(instrument, side, opened.negate());
            add(
                    instrument,
                    side.opposite(),
                    OandaTransactions.signedUnits(transaction).abs().subtract(opened));
        }
    }

    private void add(String instrument, Side side, BigDecimal more) {
        units.merge(new Key(instrument, side), more, BigDecimal::add);
    }

    boolean isEmpty(String instrument, Side side) {
        return units.getOrDefault(new Key(instrument, side), BigDecimal.ZERO).signum() == 0;
    }

    /** As of {@link #lastId}, whatever has been undone. */
    Set<String> openTrades(String instrument) {
        return tradeIds.getOrDefault(instrument, Set.of());
    }
}
