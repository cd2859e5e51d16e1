package dev.isobar.simulator.weather;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.core.weather.TemperatureUnit;
import dev.isobar.simulator.http.StandIn;
import dev.isobar.simulator.http.Wire;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.HttpResponse;

/** The Aviation Weather Center's stations and reports. Without a {@code date}, hours count back from each event's newest report. */
public final class MetarStandIn implements StandIn {
    private static final DateTimeFormatter DAY_AND_TIME =
            DateTimeFormatter.ofPattern("ddHHmm'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

    private final StationTable stations;
    private final Map<String, Long> requests = new HashMap<>();

    public MetarStandIn(StationTable stations) {
        this.stations = stations;
    }

    public long requests(String station) {
        return requests.getOrDefault(station, 0L);
    }

    @Override
    public HttpResponse answer(HttpRequest request, String body) {
        String station = Wire.required(request, "ids");
        return request.getUri().path().endsWith("/stationinfo") ? stationInfo(station) : reports(station, request);
    }

    private HttpResponse stationInfo(String station) {
        ArrayNode rows = Wire.array();
        stations.site(station).ifPresent(_ -> rows.add(about(station).put("id", station)));
        return listOf(rows);
    }

    private HttpResponse reports(String station, HttpRequest request) {
        long spanMs = TimeUnit.HOURS.toMillis(Long.parseUnsignedLong(Wire.required(request, "hours")));
        Optional<Long> dateMs =
                Wire.optional(request, "date").map(date -> Instant.parse(date).toEpochMilli());
        Map<Long, Double> newestFirst = new TreeMap<>(Comparator.reverseOrder());
        for (StationDay day : stations.daysAt(station)) {
            long endMs = dateMs.orElse(day.observations.isEmpty() ? 0 : day.observations.lastKey());
            day.observations
                    .subMap(endMs - spanMs, true, endMs, true)
                    .forEach((timeMs, degrees) -> newestFirst.put(timeMs, day.celsius(degrees)));
        }
        requests.merge(station, 1L, Long::sum);
        ArrayNode reports = Wire.array();
        newestFirst.forEach((timeMs, celsius) -> reports.add(report(station, timeMs, Math.round(celsius * 10))));
        return listOf(reports);
    }

    private static HttpResponse listOf(ArrayNode rows) {
        return rows.isEmpty() ? HttpResponse.create().withStatus(204) : Wire.reply(200, rows);
    }

    private ObjectNode about(String station) {
        ObjectNode row = Wire.object().put("icaoId", station);
        stations.site(station).ifPresent(site -> row.put("lat", site.latitude()).put("lon", site.longitude()));
        return row;
    }

    /** The dew point is always 40 degrees below zero. */
    private ObjectNode report(String station, long timeMs, long tenths) {
        Instant time = Instant.ofEpochMilli(timeMs);
        int whole = TemperatureUnit.roundToWhole(tenths / 10.0);
        String raw = String.format(
                Locale.ROOT,
                "METAR %s %s %s%02d/M40",
                station,
                DAY_AND_TIME.format(time),
                whole < 0 ? "M" : "",
                Math.abs(whole));
        String remark = String.format(Locale.ROOT, " RMK T%d%03d1400", tenths < 0 ? 1 : 0, Math.abs(tenths));
        return about(station)
                .put("obsTime", time.getEpochSecond())
                .put("temp", tenths / 10.0)
                .put("metarType", "METAR")
                .put("rawOb", tenths % 10 == 0 ? raw : raw + remark);
    }
}
