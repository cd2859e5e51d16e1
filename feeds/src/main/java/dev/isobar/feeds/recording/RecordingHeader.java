package dev.isobar.feeds.recording;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.core.market.Event;
import dev.isobar.core.weather.Bracket;
import dev.isobar.core.weather.BracketLabel;
import dev.isobar.core.weather.BracketMarket;
import dev.isobar.core.weather.TemperatureQuestion;
import dev.isobar.core.weather.TemperatureUnit;
import dev.isobar.feeds.FeedJson;
import dev.isobar.feeds.MalformedException;
import dev.isobar.feeds.Values;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The {@code event} line that opens a recording. */
record RecordingHeader(Event event, boolean synthetic) {
    static final int FORMAT = 1;

    private static final BigDecimal USUAL_MIN_SIZE = BigDecimal.valueOf(5);

    static RecordingHeader parse(String line, Consumer<String> warnings) {
        JsonNode header = FeedJson.parse(line);
        BigDecimal format = FeedJson.decimal(header, "format", BigDecimal.valueOf(FORMAT));
        if (format.compareTo(BigDecimal.valueOf(FORMAT)) != 0) {
            throw new MalformedException("the recording has format " + format + ", and this version reads format "
                    + FORMAT + ". Use a version of Isobar that reads it");
        }
        List<BracketMarket> markets = markets(header.path("markets"), unit(header));
        if (header.path("markets").valueStream().anyMatch(RecordingHeader::lacksTerms)) {
            warnings.accept("a market lacks tickSize, minSize or feeRate; assuming 1 cent, 5 shares and no fee");
        }
        Event event = TemperatureQuestion.newEvent(
                header.path("slug").asText(""),
                header.path("city").asText(""),
                field(header, "date", "a date such as 2026-08-10", LocalDate::parse),
                markets.getFirst().bracket().unit(),
                header.path("station").asText(""),
                field(header, "timeZone", "a zone such as Europe/London", ZoneId::of),
                markets);
        return new RecordingHeader(event, header.path("synthetic").asBoolean());
    }

    private static boolean lacksTerms(JsonNode market) {
        return !Stream.of("tickSize", "minSize", "feeRate").allMatch(field -> FeedJson.has(market, field));
    }

    private static @Nullable TemperatureUnit unit(JsonNode header) {
        String unit = header.path("unit").asText("");
        return switch (unit.strip().toUpperCase(Locale.ROOT)) {
            case "" -> null;
            case "C", "°C", "CELSIUS" -> TemperatureUnit.C;
            case "F", "°F", "FAHRENHEIT" -> TemperatureUnit.F;
            default -> throw new MalformedException("unit must be C or F, not \"" + Values.excerpt(unit) + "\"");
        };
    }

    private static List<BracketMarket> markets(JsonNode entries, @Nullable TemperatureUnit stated) {
        if (!entries.isArray() || entries.isEmpty() || entries.size() > Event.MAX_MARKETS) {
            throw new MalformedException("markets must list from 1 to " + Event.MAX_MARKETS + " markets");
        }
        Map<String, BracketMarket> markets = new LinkedHashMap<>();
        TemperatureUnit unit = stated;
        for (JsonNode entry : entries) {
            BracketMarket market = market(entry, unit);
            unit = market.bracket().unit();
            if (markets.put(market.marketId(), market) != null) {
                throw new MalformedException("marketId \"" + Values.excerpt(market.marketId()) + "\" is listed twice");
            }
        }
        return List.copyOf(markets.values());
    }

    private static BracketMarket market(JsonNode entry, @Nullable TemperatureUnit unit) {
        String label = FeedJson.text(entry, "label");
        Bracket bracket = BracketLabel.parse(label, unit);
        if (bracket == null) {
            throw new MalformedException("the label \"" + Values.excerpt(label)
                    + "\" names no bracket. Write it like \"14°C\", \"80-81°F\" or \"9°C or below\"");
        }
        if (unit != null && bracket.unit() != unit) {
            throw new MalformedException(
                    "the label \"" + Values.excerpt(label) + "\" is not in the event's unit, " + unit);
        }
        return new BracketMarket(
                FeedJson.text(entry, "marketId"),
                label,
                bracket,
                Values.tickMicros("tickSize", FeedJson.decimal(entry, "tickSize", BigDecimal.ONE)),
                Values.sharesToMicros("minSize", FeedJson.decimal(entry, "minSize", USUAL_MIN_SIZE)),
                Values.fees(
                        "feeRate",
                        FeedJson.decimal(entry, "feeRate", BigDecimal.ZERO),
                        FeedJson.decimal(entry, "feeExponent", BigDecimal.ONE)));
    }

    private static <T> T field(JsonNode header, String name, String expected, Function<String, T> parser) {
        String text = FeedJson.text(header, name);
        try {
            return parser.apply(text.strip());
        } catch (DateTimeException _) {
            throw new MalformedException(name + " must be " + expected + ", not \"" + Values.excerpt(text) + "\"");
        }
    }
}
