package dev.isobar.cli.demo;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.actors.Json;
import dev.isobar.actors.store.HistoryStore;
import dev.isobar.actors.store.SessionStore;
import dev.isobar.actors.store.Store;
import java.io.PrintWriter;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** Prints each session's fills as they are committed. */
public final class FillPrinter {
    private static final int PAGE = 100;

    private final Store store;
    private final PrintWriter out;
    private final Map<String, Long> lastFills = new HashMap<>();

    public FillPrinter(Store store, PrintWriter out) {
        this.store = store;
        this.out = out;
    }

    public void printNewFills() {
        for (SessionStore.Row session :
                store.sessions().list(SessionStore.Filter.ALL, "", PAGE).items()) {
            JsonNode summary = Json.parse(session.summary());
            for (HistoryStore.Item item : store.history()
                    .page(HistoryStore.Kind.FILLS, session.id(), lastFills.getOrDefault(session.id(), 0L), PAGE)
                    .items()) {
                JsonNode fill = item.json();
                out.printf(
                        Locale.ROOT,
                        "%-15s %-24s %-4s %8s %-3s of %-8s at %-7s  profit %+.2f%n",
                        session.id(),
                        summary.path("strategy").asText(),
                        fill.path("side").asText(),
                        fill.path("qty"),
                        fill.path("outcome").asText(),
                        fill.path("marketId").asText(),
                        fill.path("px"),
                        summary.path("pnl").decimalValue());
                lastFills.put(session.id(), item.position());
            }
        }
    }
}
