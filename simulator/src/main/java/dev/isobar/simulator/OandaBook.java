package dev.isobar.simulator;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.core.fx.Instruments;
import dev.isobar.core.fx.Nanos;
import dev.isobar.core.fx.Quote;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The stand-in's account, in dollars: its orders, its trades first in first out, and its transaction log. Not thread-safe. */
final class OandaBook {
    private static final BigDecimal MARGIN_RATE = new BigDecimal("0.02");

    private record Trade(String id, String instrument, long units, BigDecimal price) {}

    private final Map<String, Quote> prices;
    private final Consumer<ObjectNode> onTransaction;
    private final List<ObjectNode> log = new ArrayList<>();
    private final List<ObjectNode> resting = new ArrayList<>();
    private final List<Trade> trades = new ArrayList<>();
    private BigDecimal balance = new BigDecimal("100000.0000");
    private boolean hedging;

    OandaBook(Map<String, Quote> prices, Consumer<ObjectNode> onTransaction) {
        this.prices = prices;
        this.onTransaction = onTransaction;
        record("CREATE", created -> created.put("homeCurrency", "USD"));
    }

    /** Returns the reply. With a {@code cancelReason}, the order is taken and then cancelled for it. */
    ObjectNode submit(JsonNode request, @Nullable String cancelReason) {
        ObjectNode reply = Wire.object();
        String type = request.path("type").asText() + "_ORDER";
        String rejection = rejection(request);
        if (rejection != null) {
            reply.set(
                    "orderRejectTransaction",
                    record(type + "_REJECT", rejected -> copy(request, rejected).put("rejectReason", rejection)));
            return reply.put("errorCode", rejection).put("errorMessage", "The order is not valid");
        }
        ObjectNode order = record(type, created -> copy(request, created).put("reason", "CLIENT_ORDER"));
        reply.set("orderCreateTransaction", order);
        ObjectNode outcome = cancelReason != null ? cancel(order, cancelReason) : execute(order);
        if (outcome == null) {
            resting.add(order);
        } else {
            reply.set(outcome.has("units") ? "orderFillTransaction" : "orderCancelTransaction", outcome);
        }
        return reply;
    }

    private static ObjectNode copy(JsonNode request, ObjectNode transaction) {
        request.propertyStream()
                .filter(field -> !field.getKey().equals("type"))
                .forEach(field -> transaction.set(field.getKey(), field.getValue()));
        return transaction;
    }

    private @Nullable String rejection(JsonNode request) {
        String instrument = request.path("instrument").asText();
        if (!prices.containsKey(instrument)) {
            return "INSTRUMENT_UNKNOWN";
        } else if (!request.path("units").isTextual()
                || !request.path("units").asText().matches("-?[1-9]\\d{0,8}")) {
            return "UNITS_INVALID";
        }
        return request.has("price") && new BigDecimal(request.path("price").asText()).scale() > decimals(instrument)
                ? "PRICE_PRECISION_EXCEEDED"
                : null;
    }

    static int decimals(String instrument) {
        return instrument.endsWith("JPY") ? 3 : 5;
    }

    /** The fill or the cancel, or null if the order has to wait. */
    private @Nullable ObjectNode execute(ObjectNode order) {
        Quote quote = requireNonNull(prices.get(order.path("instrument").asText()));
        String type = order.path("type").asText();
        long units = order.path("units").asLong();
        BigDecimal touch = Nanos.toDecimal(units > 0 ? quote.askNanos() : quote.bidNanos());
        boolean market = type.equals("MARKET_ORDER");
        int beyond = market
                ? 0
                : Long.signum(units)
                        * touch.compareTo(new BigDecimal(order.path("price").asText()));
        if (!quote.tradeable() || (type.equals("LIMIT_ORDER") ? beyond > 0 : beyond < 0)) {
            return market ? cancel(order, "MARKET_HALTED") : null;
        }
        boolean reducesOnly = order.path("positionFill").asText().equals("REDUCE_ONLY");
        long opposite = Math.abs(units(quote.instrument(), units < 0));
        long opening = hedging && !reducesOnly ? Math.abs(units) : Math.max(0, Math.abs(units) - opposite);
        if (reducesOnly && opening > 0) {
            return cancel(order, "REDUCE_ONLY_VIOLATION");
        } else if (inDollars(quote.instrument(), touch.multiply(BigDecimal.valueOf(opening)))
                        .multiply(MARGIN_RATE)
                        .compareTo(balance)
                > 0) {
            return cancel(order, "INSUFFICIENT_MARGIN");
        }
        return fill(order, touch, Long.signum(units) * opening, type);
    }

    private ObjectNode fill(ObjectNode order, BigDecimal price, long openingUnits, String reason) {
        String instrument = order.path("instrument").asText();
        long units = order.path("units").asLong();
        return record("ORDER_FILL", fill -> {
            refer(fill, order)
                    .put("instrument", instrument)
                    .put("units", Long.toString(units))
                    .put("reason", reason)
                    .put("price", price.toPlainString())
                    .put("fullVWAP", price.toPlainString())
                    .put("commission", "0.0000")
                    .put("financing", "0.0000");
            BigDecimal profit = closeOldest(fill, instrument, units - openingUnits, price);
            if (openingUnits != 0) {
                String tradeId = fill.path("id").asText();
                trades.add(new Trade(tradeId, instrument, openingUnits, price));
                fill.putObject("tradeOpened")
                        .put("tradeID", tradeId)
                        .put("units", Long.toString(openingUnits))
                        .put("price", price.toPlainString());
            }
            balance = balance.add(profit);
            fill.put("pl", profit.toPlainString()).put("accountBalance", balance.toPlainString());
        });
    }

    private BigDecimal closeOldest(ObjectNode fill, String instrument, long units, BigDecimal price) {
        BigDecimal profit = BigDecimal.ZERO;
        long left = units;
        for (Trade trade : List.copyOf(trades)) {
            if (left != 0 && trade.instrument().equals(instrument) && Long.signum(trade.units()) != Long.signum(left)) {
                long closed = Long.signum(left) * Math.min(Math.abs(left), Math.abs(trade.units()));
                left -= closed;
                profit = profit.add(
                        inDollars(instrument, trade.price().subtract(price).multiply(BigDecimal.valueOf(closed))));
                boolean whole = trade.units() + closed == 0;
                (whole ? fill.withArrayProperty("tradesClosed").addObject() : fill.putObject("tradeReduced"))
                        .put("tradeID", trade.id())
                        .put("units", Long.toString(closed))
                        .put("price", price.toPlainString());
                trades.set(
                        trades.indexOf(trade),
                        new Trade(trade.id(), instrument, trade.units() + closed, trade.price()));
            }
        }
        trades.removeIf(trade -> trade.units() == 0);
        return profit;
    }

    /** At mid, or one to one without a price. */
    private BigDecimal inDollars(String instrument, BigDecimal amount) {
        String currency = Instruments.quoteCurrency(instrument);
        Quote direct = prices.get(currency + "_USD");
        Quote inverse = prices.get("USD_" + currency);
        return amount.multiply(direct == null ? BigDecimal.ONE : Nanos.toDecimal(direct.midNanos()))
                .divide(
                        inverse == null ? BigDecimal.ONE : Nanos.toDecimal(inverse.midNanos()),
                        4,
                        RoundingMode.HALF_EVEN);
    }

    private ObjectNode cancel(ObjectNode order, String reason) {
        return record("ORDER_CANCEL", cancel -> refer(cancel, order).put("reason", reason));
    }

    private static ObjectNode refer(ObjectNode transaction, ObjectNode order) {
        transaction.put("orderID", order.path("id").asText());
        return order.has("clientExtensions")
                ? transaction.put(
                        "clientOrderID", order.at("/clientExtensions/id").asText())
                : transaction;
    }

    /** Empty if the order is not resting. */
    Optional<ObjectNode> cancel(String orderId) {
        Optional<ObjectNode> order = resting.stream()
                .filter(one -> one.path("id").asText().equals(orderId))
                .findFirst();
        order.ifPresent(resting::remove);
        return order.map(found -> cancel(found, "CLIENT_REQUEST"));
    }

    void pricesMoved() {
        resting.removeIf(order -> execute(order) != null);
    }

    /** Closes every trade, as OANDA does when margin runs out. */
    void closeOut() {
        for (Trade trade : List.copyOf(trades)) {
            Quote quote = requireNonNull(prices.get(trade.instrument()));
            ObjectNode order = record(
                    "MARKET_ORDER",
                    created -> created.put("instrument", trade.instrument())
                            .put("units", Long.toString(-trade.units()))
                            .put("reason", "MARGIN_CLOSEOUT"));
            fill(
                    order,
                    Nanos.toDecimal(trade.units() > 0 ? quote.bidNanos() : quote.askNanos()),
                    0,
                    "MARKET_ORDER_MARGIN_CLOSEOUT");
        }
    }

    void finance(BigDecimal amountPerTrade) {
        record(
                "DAILY_FINANCING",
                financing -> trades.forEach(trade -> {
                    balance = balance.add(amountPerTrade);
                    financing
                            .withArrayProperty("positionFinancings")
                            .addObject()
                            .put("instrument", trade.instrument())
                            .putArray("openTradeFinancings")
                            .addObject()
                            .put("tradeID", trade.id())
                            .put("financing", amountPerTrade.toPlainString());
                }));
    }

    private ObjectNode record(String type, Consumer<ObjectNode> details) {
        ObjectNode transaction = Wire.object()
                .put("id", Integer.toString(log.size() + 1))
                .put("type", type)
                .put("time", Instant.now().toString());
        details.accept(transaction);
        log.add(transaction);
        onTransaction.accept(transaction);
        return transaction;
    }

    /** Negative for the short side. */
    long units(String instrument, boolean longSide) {
        return side(instrument, longSide).mapToLong(Trade::units).sum();
    }

    private Stream<Trade> side(String instrument, boolean longSide) {
        return trades.stream()
                .filter(trade -> trade.instrument().equals(instrument) && (trade.units() > 0) == longSide);
    }

    ObjectNode summary() {
        ObjectNode reply = Wire.object();
        reply.putObject("account")
                .put("currency", "USD")
                .put("balance", balance.toPlainString())
                .put("hedgingEnabled", hedging)
                .put("marginRate", MARGIN_RATE.toPlainString());
        return reply;
    }

    ObjectNode openPositions() {
        ObjectNode reply = Wire.object();
        ArrayNode positions = reply.putArray("positions");
        trades.stream().map(Trade::instrument).distinct().forEach(instrument -> {
            ObjectNode position = positions.addObject().put("instrument", instrument);
            for (boolean longSide : List.of(true, false)) {
                ArrayNode ids = position.putObject(longSide ? "long" : "short")
                        .put("units", Long.toString(units(instrument, longSide)))
                        .putArray("tradeIDs");
                side(instrument, longSide).forEach(trade -> ids.add(trade.id()));
            }
        });
        return reply;
    }

    /** A transaction's id is its place, counted from 1. */
    List<ObjectNode> log() {
        return log;
    }

    int restingOrders() {
        return resting.size();
    }

    void setHedging(boolean enabled) {
        hedging = enabled;
    }
}
