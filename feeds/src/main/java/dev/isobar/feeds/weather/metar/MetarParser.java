package dev.isobar.feeds.weather.metar;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.core.weather.TemperatureUnit;
import dev.isobar.feeds.FeedJson;
import dev.isobar.feeds.MalformedException;
import dev.isobar.feeds.Values;
import dev.isobar.feeds.weather.Station;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.BinaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads station reports as the markets' rules do: routine reports only, to a tenth of a degree where there is one. */
final class MetarParser {
    private static final Pattern TENTHS_REMARK = Pattern.compile("\\sT([01])(\\d{3})\\d{4}(?![^\\s=])");
    private static final Pattern ANY_TENTHS_REMARK = Pattern.compile("\\sT[01]\\d{3}");
    private static final Pattern BODY = Pattern.compile("\\s(M?)(\\d{2})/(?:M?\\d{2}|//)?(?![^\\s=])");
    /** Canada writes CCA for a first correction, CCB for a second, and so on. */
    private static final Pattern CORRECTION = Pattern.compile("\\b(COR|CC[A-Z])\\b");

    private static final Comparator<JsonNode> CORRECTIONS_LAST = Comparator.comparing((JsonNode row) ->
                    CORRECTION.matcher(beforeRemarks(raw(row))).find())
            .thenComparing(row -> row.path("receiptTime").asText(""));

    private MetarParser() {}

    /** Oldest first, one for each time. Reports without a time or a temperature are left out. */
    static List<MetarReport> parse(String body, String icao) {
        Map<Long, JsonNode> byTime = new TreeMap<>();
        for (JsonNode row : rowsOf(icao, body)) {
            if (row.path("obsTime").isNumber() && isRoutine(row)) {
                // Rows come newest first, so of two that nothing else tells apart the first is kept.
                byTime.merge(
                        TimeUnit.SECONDS.toMillis(row.path("obsTime").asLong()),
                        row,
                        BinaryOperator.maxBy(CORRECTIONS_LAST));
            }
        }
        return byTime.entrySet().stream()
                .map(report -> new MetarReport(report.getKey(), celsius(report.getValue())))
                .filter(report -> Values.isAirTemperature(report.celsius(), TemperatureUnit.C))
                .toList();
    }

    /** Where a list of stations, or of reports, says that a station is. */
    static Optional<Station> station(String body, String icao, ZoneId zone) {
        return rowsOf(icao, body).stream()
                .map(row -> new Station(
                        icao,
                        row.path("lat").asDouble(Double.NaN),
                        row.path("lon").asDouble(Double.NaN),
                        zone))
                .filter(station -> Math.abs(station.latitude()) <= 90 && Math.abs(station.longitude()) <= 180)
                .findFirst();
    }

    private static List<JsonNode> rowsOf(String icao, String body) {
        if (body.isBlank()) {
            return List.of();
        }
        JsonNode rows = FeedJson.parse(body);
        if (!rows.isArray()) {
            throw new MalformedException("expected a list, not " + Values.excerpt(body));
        }
        return rows.valueStream()
                .filter(row ->
                        row.path("icaoId").asText(row.path("id").asText(icao)).equalsIgnoreCase(icao))
                .toList();
    }

    /** The report's type is at the start of its text, or else in a field of its own. */
    private static boolean isRoutine(JsonNode row) {
        return raw(row).startsWith("METAR")
                || !(raw(row).startsWith("SPECI")
                        || row.path("metarType").asText().equals("SPECI"));
    }

    /** A remark of eight digits counts however far it is from the body, and any other does not. NaN if neither counts. */
    private static double celsius(JsonNode row) {
        String raw = raw(row);
        Matcher remark = TENTHS_REMARK.matcher(raw);
        if (remark.find()) {
            return signed(remark, "1") / 10.0;
        }
        Matcher body = BODY.matcher(beforeRemarks(raw));
        if (body.find()) {
            return signed(body, "M");
        }
        // The service's own reading is a last resort, unless it took it from a remark that does not count.
        return ANY_TENTHS_REMARK.matcher(raw).find()
                ? Double.NaN
                : row.path("temp").asDouble(Double.NaN);
    }

    private static String raw(JsonNode row) {
        return row.path("rawOb").asText("").strip();
    }

    private static String beforeRemarks(String raw) {
        return raw.split("\\sRMK\\b", 2)[0];
    }

    private static int signed(Matcher signAndDigits, String minus) {
        return Integer.parseInt(signAndDigits.group(2))
                * (signAndDigits.group(1).equals(minus) ? -1 : 1);
    }
}
