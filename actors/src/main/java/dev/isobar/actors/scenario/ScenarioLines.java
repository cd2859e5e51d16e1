package dev.isobar.actors.scenario;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.stream.Stream;

/** Orders, fills and positions as short lines of text, which a test can compare at a glance. */
final class ScenarioLines {
    private ScenarioLines() {}

    static String order(JsonNode order) {
        return terms(order) + ": " + order.get("status").asText();
    }

    private static String terms(JsonNode order) {
        if (!isCurrency(order)) {
            return order.has("side")
                    ? trade(order) + " at " + number(order, "limitPx")
                    : "%s %s of %s".formatted(text(order, "kind"), number(order, "qty"), text(order, "marketId"));
        }
        String kind = text(order, order.has("exit") ? "exit" : "type");
        return trade(order) + " at " + kind + (order.hasNonNull("price") ? " " + number(order, "price") : "");
    }

    static String fill(JsonNode fill) {
        return trade(fill) + " at " + number(fill, "px") + (fill.has("exit") ? " by " + text(fill, "exit") : "");
    }

    /** A market's position has a line for each outcome that is held. */
    static Stream<String> position(JsonNode position) {
        if (isCurrency(position)) {
            return Stream.of("%s %s %s at %s"
                    .formatted(
                            text(position, "side").equals("buy") ? "long" : "short",
                            number(position, "units"),
                            text(position, "instrument"),
                            number(position, "averagePrice")));
        }
        return Stream.concat(shares(position, "YES", "yes", "avgYesPx"), shares(position, "NO", "no", "avgNoPx"));
    }

    private static Stream<String> shares(JsonNode position, String outcome, String qty, String price) {
        return position.get(qty).decimalValue().signum() == 0
                ? Stream.empty()
                : Stream.of("%s %s of %s at %s"
                        .formatted(
                                number(position, qty), outcome, text(position, "marketId"), number(position, price)));
    }

    static String event(JsonNode event) {
        return "%s: %s, %s".formatted(text(event, "slug"), text(event, "status"), number(event, "pnl"));
    }

    private static String trade(JsonNode trade) {
        String what = isCurrency(trade) ? "" : text(trade, "outcome") + " of ";
        return "%s %s %s%s".formatted(text(trade, "side"), number(trade, "qty"), what, text(trade, "marketId"));
    }

    private static boolean isCurrency(JsonNode json) {
        return json.has("instrument");
    }

    private static String text(JsonNode json, String field) {
        return json.get(field).asText();
    }

    private static String number(JsonNode json, String field) {
        return json.get(field).decimalValue().toPlainString();
    }
}
