package dev.isobar.feeds.oanda;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.core.Side;
import dev.isobar.core.gateway.VenueReport;
import dev.isobar.feeds.FeedException;
import dev.isobar.feeds.FeedJson;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * The close-outs on a page of the log that left nothing of a position. A fill does not say so itself, and its trades do
 * not tell whose units went, because OANDA closes the oldest trade whoever opened it. So the account's positions are
 * read, and later transactions are undone to find them as of each close-out.
 *
 * @param byId by the id of the fill
 * @param fault why they could not be worked out
 */
record CloseOuts(
        Map<Long, VenueReport.ClosedOut> byId, @Nullable String fault) {
    static final CloseOuts NONE = new CloseOuts(Map.of(), null);

    private static final Set<String> REASONS = Set.of(
            "MARKET_ORDER_MARGIN_CLOSEOUT", "MARKET_ORDER_POSITION_CLOSEOUT", "MARKET_ORDER_DELAYED_TRADE_CLOSE");

    static boolean isCloseOut(JsonNode transaction) {
        return transaction.path("type").asText().equals("ORDER_FILL")
                && REASONS.contains(transaction.path("reason").asText());
    }

    /** Never fails. */
    static CompletionStage<CloseOuts> find(OandaClient client, OandaTransactions.Page page) {
        if (page.transactions().stream().noneMatch(CloseOuts::isCloseOut)) {
            return CompletableFuture.completedFuture(NONE);
        }
        return client.positions()
                .thenCompose(positions -> undoAfter(client, positions, page.endId()))
                .thenApply(positions -> within(page, positions))
                .exceptionally(failure -> new CloseOuts(Map.of(), FeedException.messageOf(failure)));
    }

    private static CompletionStage<OandaPositions> undoAfter(OandaClient client, OandaPositions positions, long id) {
        if (positions.lastId() == id) {
            return CompletableFuture.completedFuture(positions);
        }
        return client.transactionsAfter(id).thenCompose(later -> {
            if (positions.lastId() < id || later.transactions().isEmpty() || later.endId() <= id) {
                throw FeedException.temporary("OANDA's positions and its log are not of the same moment");
            }
            later.transactions().stream()
                    .filter(transaction -> OandaTransactions.id(transaction) > id
                            && OandaTransactions.id(transaction) <= positions.lastId())
                    .forEach(positions::undo);
            return undoAfter(client, positions, Math.min(later.endId(), positions.lastId()));
        });
    }

    private static CloseOuts within(OandaTransactions.Page page, OandaPositions positions) {
        Map<Long, VenueReport.ClosedOut> found = new HashMap<>();
        for (JsonNode transaction : page.transactions().stream()
                .dropWhile(first -> !isCloseOut(first))
                .toList()
                .reversed()) {
            if (isCloseOut(transaction)) {
                String instrument = FeedJson.text(transaction, "instrument");
                Side held = OandaTransactions.side(transaction).opposite();
                if (positions.isEmpty(instrument, held)) {
                    found.put(
                            OandaTransactions.id(transaction),
                            new VenueReport.ClosedOut(instrument, held, positions.openTrades(instrument)));
                }
            }
            positions.undo(transaction);
        }
        return new CloseOuts(found, null);
    }
}
