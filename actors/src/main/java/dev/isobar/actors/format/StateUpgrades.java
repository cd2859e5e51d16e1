package dev.isobar.actors.format;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.core.Micros;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/** Brings a session's state from each stored version to the next. They work on JSON, so that no later change affects them. */
final class StateUpgrades {
    static final List<UnaryOperator<JsonNode>> ALL = List.of(StateUpgrades::toVersion2);

    private StateUpgrades() {}

    private static JsonNode toVersion2(JsonNode saved) {
        ObjectNode session = saved.withObjectProperty("session");
        ObjectNode desk = session.withObjectProperty("desk");
        session.putObject("random").put("count", 0).putArray("unfinished");
        ObjectNode unsaved = session.putObject("unsaved");
        unsaved.putArray("views");
        unsaved.putArray("toRepeat");
        ArrayNode leftOver = unsaved.putArray("leftOver");
        if (desk.path("type").asText().equals("fx")) {
            for (JsonNode holding : desk.at("/ledger/holdings")) {
                unitsToMicros(holding);
                holding.path("lots").forEach(StateUpgrades::unitsToMicros);
            }
            InputUpgrades.renameFxUnits(desk);
            desk.path("unheard")
                    .forEach(deal -> leftOver.addObject()
                            .put("view", -1)
                            .put("ofStartUp", false)
                            .put("ofTimer", false)
                            .put("overtaken", false)
                            .putObject("call")
                            .put("type", "fx")
                            .put("cancels", deal.path("request").asText().startsWith("cancel "))
                            .setAll(Map.of("request", deal.required("request"), "orders", deal.required("orders"))));
            desk.put("closingAtLossLimit", false).remove("unheard");
            desk.withObjectProperty("blotter").put("postsFills", false).putArray("ownCloses");
        } else {
            addStakes(desk.withObjectProperty("ledger"));
            desk.at("/live/orders").forEach(StateUpgrades::addFreedStakes);
            separateEvent(desk);
            desk.put("weatherModel", "DRESSED");
        }
        return saved;
    }

    /** Version 1 had one event, and kept its parts among the account's. It had no use for the event's own cash flow. */
    private static void separateEvent(ObjectNode desk) {
        ObjectNode ledger = desk.withObjectProperty("ledger");
        JsonNode blotter = desk.required("blotter");
        ledger.set("fillCount", blotter.required("fillCount"));
        ObjectNode event = desk.put("eventCount", 1)
                .putArray("events")
                .addObject()
                .put("number", 1)
                .put("ordered", desk.required("orderCount").asLong() > 0)
                .put("settled", false);
        event.set("working", blotter.required("working"));
        move(desk, event, "markets", "simulated");
        move(ledger, event.putObject("holdings").put("cashFlowMicros", 0), "holdings", "stakes");
        desk.remove("blotter");
        if (desk.path("live") instanceof ObjectNode live) {
            JsonNode calls = live.required("calls");
            move(live, event.putObject("live").set("calls", calls.required("calls")), "orders");
            live.remove("calls");
            live.putObject("redemptions")
                    .put("count", calls.required("redemptionCount").asLong())
                    .put("unredeemedMicros", calls.required("unredeemedMicros").asLong())
                    .putArray("byHand");
        }
    }

    private static void move(ObjectNode from, ObjectNode to, String... names) {
        for (String name : names) {
            to.set(name, from.remove(name));
        }
    }

    private static void unitsToMicros(JsonNode held) {
        ((ObjectNode) held)
                .put("qtyMicros", Micros.of(held.required("units").asLong()))
                .remove("units");
    }

    private static void addFreedStakes(JsonNode liveOrder) {
        boolean sells = liveOrder.at("/terms/side").asText().equals("SELL");
        for (JsonNode trade : liveOrder.path("trades")) {
            long cost = Micros.notional(
                    trade.required("qtyMicros").asLong(),
                    trade.required("basisMicros").asLong());
            ((ObjectNode) trade).put("freedMicros", sells ? cost : 0);
        }
    }

    /** Version 1 kept only what the shares had cost, which is the best that is known of the cash paid. */
    private static void addStakes(ObjectNode ledger) {
        Map<Integer, Long> costs = new TreeMap<>();
        for (JsonNode holding : ledger.path("holdings")) {
            costs.merge(
                    holding.required("bracket").asInt(),
                    holding.required("costMicros").asLong(),
                    Long::sum);
        }
        ArrayNode stakes = ledger.putArray("stakes");
        costs.forEach(
                (bracket, micros) -> stakes.addObject().put("bracket", bracket).put("micros", micros));
    }
}
