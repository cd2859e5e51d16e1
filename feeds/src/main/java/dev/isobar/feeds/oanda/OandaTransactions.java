package dev.isobar.feeds.oanda;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.core.Micros;
import dev.isobar.core.fx.Nanos;
import dev.isobar.core.gateway.VenueReport;
import dev.isobar.core.order.OrderStatus;
import dev.isobar.feeds.Json;
import dev.isobar.feeds.MalformedException;
import dev.isobar.feeds.Values;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Turns OANDA's transactions into reports. Each method throws {@link MalformedException}. */
public final class OandaTransactions {
    private static final BigDecimal MAX_AMOUNT = BigDecimal.valueOf(1_000_000_000_000L);

    /** Fills of somebody's own order. On a netting account these close trades too, but change nobody else's position. */
    private static final Set<String> ORDINARY_FILLS =
            Set.of("", "MARKET_ORDER", "LIMIT_ORDER", "STOP_ORDER", "MARKET_IF_TOUCHED_ORDER");

    /** A stretch of the log, oldest first. {@code lastId} is the newest transaction that the account has. */
    public record Page(List<JsonNode> transactions, long lastId) {
        public static Page parse(JsonNode reply) {
            return new Page(
                    Json.list(reply, "transactions")
                            .sorted(Comparator.comparingLong(OandaTransactions::id))
                            .toList(),
                    OandaTransactions.lastId(reply));
        }

        boolean reachesThePresent() {
            return transactions.isEmpty() || id(transactions.getLast()) >= lastId;
        }
    }

    private OandaTransactions() {}

    public static long id(JsonNode transaction) {
        return serial(transaction, "id");
    }

    /** Of a reply, or of a heartbeat on the transaction stream. */
    public static long lastId(JsonNode message) {
        return serial(message, "lastTransactionID");
    }

    private static long serial(JsonNode object, String field) {
        String text = Json.text(object, field);
        if (!text.matches("\\d{1,18}")) {
            throw new MalformedException(field + " must be a whole number");
        }
        return Long.parseLong(text);
    }

    /** Empty if it carries none. */
    public static String clientId(JsonNode transaction) {
        return transaction
                .path("clientOrderID")
                .asText(transaction.path("clientExtensions").path("id").asText(""));
    }

    /** The transactions in the reply to an order, a cancel or a close, in the order in which they happened. */
    public static List<JsonNode> inReply(JsonNode reply) {
        return reply.propertyStream()
                .filter(field -> field.getKey().endsWith("Transaction")
                        && field.getValue().isObject())
                .map(Map.Entry::getValue)
                .sorted(Comparator.comparingLong(OandaTransactions::id))
                .toList();
    }

    /** What the transaction says of the order that it belongs to. */
    public static Optional<VenueReport.OfOrder> ofOrder(JsonNode transaction, String clientId) {
        String type = Json.text(transaction, "type");
        String reason = Values.excerpt(transaction.path("reason").asText("no reason was given"));
        if (type.equals("ORDER_FILL")) {
            BigDecimal fee = amount(transaction, "commission")
                    .add(amount(transaction, "guaranteedExecutionFee"))
                    .subtract(amount(transaction, "financing"));
            return Optional.of(new VenueReport.Executed(
                    clientId,
                    Json.text(transaction, "id"),
                    units(transaction),
                    price(transaction),
                    fee,
                    transaction.path("tradeOpened").path("tradeID").textValue()));
        } else if (type.equals("ORDER_CANCEL")) {
            return Optional.of(new VenueReport.Ended(clientId, OrderStatus.CANCELLED, reason));
        } else if (type.endsWith("_ORDER_REJECT")) {
            return Optional.of(new VenueReport.Ended(
                    clientId,
                    OrderStatus.REJECTED,
                    Values.excerpt(transaction.path("rejectReason").asText(reason))));
        }
        return type.endsWith("_ORDER")
                ? Optional.of(new VenueReport.Accepted(clientId, Json.text(transaction, "id")))
                : Optional.empty();
    }

    /** What a transaction that is no session's order means for whoever holds the account's trades. */
    public static List<VenueReport> ofAccount(JsonNode transaction) {
        String reason = transaction.path("reason").asText("");
        return switch (transaction.path("type").asText()) {
            case "ORDER_FILL" ->
                ORDINARY_FILLS.contains(reason)
                        ? List.of()
                        : Stream.concat(
                                        transaction.path("tradesClosed").valueStream(),
                                        Stream.of(transaction.path("tradeReduced"))
                                                .filter(JsonNode::isObject))
                                .<VenueReport>map(trade -> new VenueReport.LotClosed(
                                        Json.text(trade, "tradeID"),
                                        units(trade),
                                        price(trade.has("price") ? trade : transaction),
                                        Values.excerpt(reason)))
                                .toList();
            case "DAILY_FINANCING" ->
                transaction
                        .path("positionFinancings")
                        .valueStream()
                        .flatMap(
                                position -> position.path("openTradeFinancings").valueStream())
                        .<VenueReport>map(trade ->
                                new VenueReport.LotFinanced(Json.text(trade, "tradeID"), amount(trade, "financing")))
                        .toList();
            case "MARGIN_CALL_ENTER" -> List.of(new VenueReport.Warning("OANDA has put the account in a margin call"));
            default -> List.of();
        };
    }

    private static BigDecimal units(JsonNode object) {
        return Values.within("units", Json.decimal(object, "units").abs(), BigDecimal.ONE, MAX_AMOUNT);
    }

    private static BigDecimal price(JsonNode object) {
        return Nanos.toDecimal(OandaPrices.nanos(object, Json.has(object, "fullVWAP") ? "fullVWAP" : "price"));
    }

    /** Zero if it is absent. */
    static BigDecimal amount(JsonNode object, String field) {
        return Micros.toDecimal(Micros.of(
                Values.within(field, Json.decimal(object, field, BigDecimal.ZERO), MAX_AMOUNT.negate(), MAX_AMOUNT)));
    }
}
