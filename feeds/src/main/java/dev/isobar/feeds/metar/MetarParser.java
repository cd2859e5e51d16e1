package dev.isobar.feeds.metar;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.core.market.TemperatureUnit;
import dev.isobar.feeds.Json;
import dev.isobar.feeds.MalformedException;
import dev.isobar.feeds.Values;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads station reports as the markets do: routine reports only, to a tenth of a degree where there is one. */
final class MetarParser {
    private static final Pattern TENTHS_REMARK = Pattern.compile("\\sRMK\\b.*\\sT([01])(\\d{3})(?:[01]\\d{3})?(?!\\S)");
    private static final Pattern BODY = Pattern.compile("\\s(M?)(\\d{2})/(?:M?\\d{2}|//)?(?!\\S)");

    private MetarParser() {}

    /** Oldest first. Reports without a time or a temperature are left out. */
    static List<MetarReport> parse(String body, String icao) {
        if (body.isBlank()) {
            return List.of();
        }
        JsonNode rows = Json.parse(body);
        if (!rows.isArray()) {
            throw new MalformedException("expected a list of reports, not " + Values.excerpt(body));
        }
        Map<Long, MetarReport> byTime = new TreeMap<>();
        for (JsonNode row : rows) {
            MetarReport report = row.path("icaoId").asText(icao).equalsIgnoreCase(icao) ? routineReport(row) : null;
            if (report != null) {
                // Rows come newest first, so a correction precedes the report that it replaces.
                byTime.putIfAbsent(report.observedAtMs(), report);
            }
        }
        return List.copyOf(byTime.values());
    }

    private static @Nullable MetarReport routineReport(JsonNode row) {
        String raw = row.path("rawOb").asText("");
        if (!row.path("obsTime").isNumber()
                || raw.startsWith("SPECI")
                || row.path("metarType").asText().equals("SPECI")) {
            return null;
        }
        double celsius = celsius(raw, row.path("temp").asDouble(Double.NaN));
        return Values.isAirTemperature(celsius, TemperatureUnit.C)
                ? new MetarReport(TimeUnit.SECONDS.toMillis(row.path("obsTime").asLong()), celsius)
                : null;
    }

    private static double celsius(String raw, double decoded) {
        Matcher body = BODY.matcher(raw.split("\\sRMK\\b", 2)[0]);
        double stated = Double.isNaN(decoded) && body.find() ? signed(body, "M") : decoded;
        Matcher remark = TENTHS_REMARK.matcher(raw);
        if (!remark.find()) {
            return stated;
        }
        // The remark only refines the rest of the report. One that contradicts it was garbled.
        double tenths = signed(remark, "1") / 10.0;
        return Math.abs(tenths - stated) > 1 ? stated : tenths;
    }

    private static int signed(Matcher signAndDigits, String minus) {
        return Integer.parseInt(signAndDigits.group(2))
                * (signAndDigits.group(1).equals(minus) ? -1 : 1);
    }
}
