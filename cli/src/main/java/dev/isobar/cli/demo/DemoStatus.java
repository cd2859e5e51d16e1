package dev.isobar.cli.demo;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.actors.Json;
import dev.isobar.actors.store.HistoryStore;
import dev.isobar.actors.store.SessionStore;
import dev.isobar.actors.store.Store;
import dev.isobar.core.market.Event;
import dev.isobar.core.weather.TemperatureQuestion;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;

/** Sums the demo's sessions up in one line, from what they have committed. */
public final class DemoStatus {
    private static final int MAX_SESSIONS = 100;

    private final Store store;
    private final Function<String, Optional<Event>> eventsBySlug;
    private String lastTrade = "waiting for the first trade";
    private long lastTradeMs = Long.MIN_VALUE;

    DemoStatus(Store store, Function<String, Optional<Event>> eventsBySlug) {
        this.store = store;
        this.eventsBySlug = eventsBySlug;
    }

    /** Such as {@code 1:05  342 fills  profit +$12.30  Paris high 21°C: bought 10 YES at 34¢}. Blocks. */
    public String line(Duration elapsed) {
        long fills = 0;
        String trouble = null;
        BigDecimal profit = BigDecimal.ZERO;
        for (SessionStore.Row session :
                store.sessions().list(SessionStore.Filter.ALL, "", MAX_SESSIONS).items()) {
            long count = store.history()
                    .head(session.id())
                    .map(HistoryStore.Head::fills)
                    .orElse(0L);
            fills += count;
            JsonNode summary = Json.parse(session.summary());
            profit = profit.add(summary.path("pnl").decimalValue());
            if (!session.status().equals("running") && summary.hasNonNull("error")) {
                trouble = "%s is %s: %s"
                        .formatted(
                                session.id(),
                                session.status(),
                                summary.path("error")
                                        .asText()
                                        .lines()
                                        .findFirst()
                                        .orElse(""));
            }
            store.history()
                    .page(HistoryStore.Kind.FILLS, session.id(), count - 1, 1)
                    .items()
                    .forEach(last -> note(last.json()));
        }
        return String.format(
                Locale.ROOT,
                "%d:%02d  %,d %s  profit %s$%,.2f  %s",
                elapsed.toMinutes(),
                elapsed.toSecondsPart(),
                fills,
                fills == 1 ? "fill" : "fills",
                profit.signum() < 0 ? "-" : "+",
                profit.abs(),
                trouble == null ? lastTrade : trouble);
    }

    /** Currency fills come so often that they would hide the others, so they are named only while there is no other. */
    private void note(JsonNode fill) {
        long timeMs = fill.path("time").asLong();
        if (fill.has("instrument") && lastTradeMs == Long.MIN_VALUE) {
            lastTrade = "%s: %s %s at %s"
                    .formatted(
                            fill.path("instrument").asText(),
                            verbOf(fill),
                            fill.path("units").decimalValue().toPlainString(),
                            fill.path("price").decimalValue().toPlainString());
        } else if (timeMs > lastTradeMs) {
            eventsBySlug.apply(fill.path("event").asText()).ifPresent(event -> {
                int market = event.indexOf(fill.path("marketId").asText());
                if (market >= 0 && event.question() instanceof TemperatureQuestion question) {
                    lastTradeMs = timeMs;
                    lastTrade = "%s %s %s: %s %s %s at %s¢"
                            .formatted(
                                    TemperatureQuestion.cityName(question.city()),
                                    question.measure().word(),
                                    event.markets().get(market).label(),
                                    verbOf(fill),
                                    fill.path("qty").decimalValue().toPlainString(),
                                    fill.path("outcome").asText(),
                                    fill.path("px").decimalValue().toPlainString());
                }
            });
        }
    }

    private static String verbOf(JsonNode fill) {
        return fill.path("side").asText().equals("buy") ? "bought" : "sold";
    }
}
