package dev.isobar.feeds.polymarket.gamma;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.core.Micros;
import dev.isobar.core.market.FeeSchedule;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.core.polymarket.Contract;
import dev.isobar.core.weather.Bracket;
import dev.isobar.core.weather.BracketLabel;
import dev.isobar.core.weather.BracketMarket;
import dev.isobar.feeds.FeedJson;
import dev.isobar.feeds.MalformedException;
import dev.isobar.feeds.Values;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One entry of a Gamma event's {@code markets}. Each method throws {@link MalformedException}. */
record GammaMarket(JsonNode json) {
    private static final BigDecimal WEATHER_FEE_RATE = new BigDecimal("0.01");
    private static final BigDecimal USUAL_TICK = new BigDecimal("0.01");
    private static final BigDecimal USUAL_MIN_SIZE = BigDecimal.valueOf(5);
    private static final int SHORT_CONDITION_ID_CHARS = 2 + 62;

    String id() {
        return FeedJson.text(json, "id");
    }

    BracketMarket market() {
        String label = FeedJson.text(json, "groupItemTitle");
        Bracket bracket = BracketLabel.parse(label, null);
        if (bracket == null) {
            throw new MalformedException("\"" + Values.excerpt(label) + "\" is not a temperature bracket");
        }
        long tickMicros =
                Values.dollarTickMicros("the tick", FeedJson.decimal(json, "orderPriceMinTickSize", USUAL_TICK));
        return new BracketMarket(
                id(),
                label,
                bracket,
                tickMicros,
                Values.sharesToMicros("orderMinSize", FeedJson.decimal(json, "orderMinSize", USUAL_MIN_SIZE)),
                fees());
    }

    /** Null while the market has no tokens. A v1 market may carry v2 ids too, which have no book. */
    @Nullable
    Contract contract() {
        String version = FeedJson.has(json, "version") ? FeedJson.text(json, "version") : "v1";
        List<String> tokens = yesThenNo(
                switch (version) {
                    case "v1" -> "clobTokenIds";
                    case "v2" -> "positionIds";
                    default ->
                        throw new MalformedException("market version " + Values.excerpt(version) + " is new to us");
                });
        if (tokens.isEmpty()) {
            return null;
        }
        String conditionId = json.path("conditionId").asText("");
        return new Contract(
                id(),
                version,
                conditionId.length() == SHORT_CONDITION_ID_CHARS ? conditionId + "00" : conditionId,
                tokens.getFirst(),
                tokens.getLast(),
                json.path("negRisk").asBoolean());
    }

    /** Null until the outcome is final. Neither {@code endDate} nor {@code closed} alone says that it is. */
    FeedEvent.@Nullable Resolved resolution(long nowMs) {
        List<String> statuses = Stream.of("umaResolutionStatus", "resolutionStatus")
                .filter(field -> FeedJson.has(json, field))
                .map(field -> FeedJson.text(json, field))
                .toList();
        boolean declared = statuses.contains("resolved");
        if (!declared && !(statuses.isEmpty() && json.path("closed").asBoolean())) {
            return null;
        }
        List<Long> prices = yesThenNo("outcomePrices").stream()
                .map(price -> Values.dollarsToMicros("outcomePrices", Values.decimal("outcomePrices", price)))
                .toList();
        // Even prices are also what a market shows before anyone has traded, so a void must be declared.
        long step = declared ? Micros.ONE / 2 : Micros.ONE;
        if (prices.isEmpty() || prices.getFirst() % step != 0 || prices.getFirst() + prices.getLast() != Micros.ONE) {
            return null;
        }
        OffsetDateTime closed = time("closedTime");
        return new FeedEvent.Resolved(
                closed == null ? nowMs : closed.toInstant().toEpochMilli(), id(), prices.getFirst());
    }

    /** Reads {@code 2026-06-09 04:00:00+00} as well as ISO times. Null if it is neither. */
    @Nullable
    OffsetDateTime time(String field) {
        try {
            return OffsetDateTime.parse(json.path(field).asText("").replace(' ', 'T'));
        } catch (DateTimeException _) {
            return null;
        }
    }

    private FeeSchedule fees() {
        JsonNode schedule = json.path("feeSchedule");
        if (!json.path("feesEnabled").asBoolean(schedule.isObject())) {
            return FeeSchedule.FREE;
        }
        return Values.fees(
                "the fee rate",
                FeedJson.decimal(schedule, "rate", WEATHER_FEE_RATE),
                FeedJson.decimal(schedule, "exponent", BigDecimal.ONE));
    }

    private List<String> yesThenNo(String field) {
        List<String> pair = texts(field);
        if (!pair.isEmpty() && pair.size() != 2) {
            throw new MalformedException(field + " must have two entries");
        }
        List<String> outcomes = texts("outcomes");
        return !outcomes.isEmpty() && outcomes.getFirst().equalsIgnoreCase("No") ? pair.reversed() : pair;
    }

    /** A list, which Gamma mostly sends as JSON inside a string. */
    private List<String> texts(String field) {
        JsonNode list =
                json.path(field).isTextual() ? FeedJson.parse(json.path(field).asText()) : json.path(field);
        return list.valueStream().map(JsonNode::asText).toList();
    }
}
