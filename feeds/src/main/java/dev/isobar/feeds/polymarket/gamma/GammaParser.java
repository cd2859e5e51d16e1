package dev.isobar.feeds.polymarket.gamma;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.core.BadInputException;
import dev.isobar.core.market.Event;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.core.polymarket.Contract;
import dev.isobar.core.weather.Bracket;
import dev.isobar.core.weather.BracketMarket;
import dev.isobar.core.weather.TemperatureQuestion;
import dev.isobar.feeds.FeedException;
import dev.isobar.feeds.FeedJson;
import dev.isobar.feeds.MalformedException;
import dev.isobar.feeds.Values;
import dev.isobar.feeds.polymarket.Listing;
import dev.isobar.feeds.weather.Station;
import dev.isobar.feeds.weather.Stations;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads Gamma's reply about one highest-temperature event. */
final class GammaParser {
    private static final Pattern SLUG =
            Pattern.compile("highest-temperature-in-(.+?)(?:-on-([a-z]+)-(\\d{1,2})(?:-(\\d{4}))?(?:-.*)?)?");
    /** The rules have cited the Aviation Weather Center, the National Weather Service and Wunderground. */
    private static final Pattern STATION = Pattern.compile(
            "(?:[?&](?:ids|site)=|wunderground\\.com/history/daily/\\S*/(?=[A-Z0-9]{4}))([A-Za-z][A-Za-z0-9]{3})(?![\\w-])");

    private final Stations stations;

    GammaParser(Stations stations) {
        this.stations = stations;
    }

    /**
     * Throws {@link MalformedException} if the body is no reply of Gamma's, {@link BadInputException} if it lacks the
     * event or the event is not of our kind, and {@link FeedException} if the event is not ready to trade.
     */
    Listing parse(String body, String slug, long nowMs) {
        JsonNode reply = FeedJson.parse(body);
        if (!reply.isArray() && !reply.has("slug")) {
            throw new MalformedException("expected a list of events, not " + Values.excerpt(body));
        }
        // Gamma ignores a filter that it does not know and lists other events, so the slug is checked.
        JsonNode event = FeedJson.oneOrMany(reply).stream()
                .filter(candidate -> candidate.path("slug").asText().equals(slug))
                .findFirst()
                .orElseThrow(() -> unknown(slug));
        try {
            return listing(event, slug, nowMs);
        } catch (MalformedException e) {
            throw new BadInputException("The event " + slug + " cannot be traded: " + e.getMessage() + ".", e);
        }
    }

    static BadInputException unknown(String slug) {
        return new UnknownEventException("Polymarket has no event \"" + Values.excerpt(slug)
                + "\". Slugs read highest-temperature-in-london-on-june-9-2026, and appear about two days ahead.");
    }

    private Listing listing(JsonNode json, String slug, long nowMs) {
        Matcher name = SLUG.matcher(slug);
        if (!name.matches()) {
            throw new MalformedException("only highest-temperature-in-… events are supported");
        }
        List<GammaMarket> entries = coldestFirst(json.path("markets"));
        List<BracketMarket> markets = entries.stream().map(GammaMarket::market).toList();
        requireNoGaps(markets);
        List<Contract> contracts = new ArrayList<>();
        List<FeedEvent.Resolved> resolutions = new ArrayList<>();
        for (GammaMarket entry : entries) {
            Contract contract = entry.contract();
            FeedEvent.Resolved resolution = entry.resolution(nowMs);
            if (contract == null && resolution == null) {
                throw FeedException.temporary(slug + " is listed, but not yet open for trading. Try again shortly.");
            }
            Optional.ofNullable(contract).ifPresent(contracts::add);
            Optional.ofNullable(resolution).ifPresent(resolutions::add);
        }
        String city = name.group(1);
        LocalDate date = date(name, json);
        String cited = citedStation(json, entries.getFirst().json());
        Station usual = stations.ofCity(city);
        // A station that we do not know is not replaced by the city's usual one: its temperatures are different.
        Station station = cited == null ? usual : stations.withIcao(cited);
        Station nearby = station == null ? usual : station;
        Event event = TemperatureQuestion.newEvent(
                slug,
                city,
                date,
                markets.getFirst().bracket().unit(),
                station == null ? Objects.requireNonNullElse(cited, "") : station.icao(),
                nearby == null ? offsetOfMidnight(date, entries.getFirst().time("gameStartTime")) : nearby.zone(),
                markets);
        return new Listing(event, station, List.copyOf(contracts), List.copyOf(resolutions));
    }

    private static List<GammaMarket> coldestFirst(JsonNode markets) {
        if (markets.isEmpty() || markets.size() > Event.MAX_MARKETS) {
            throw new MalformedException("it has " + markets.size() + " markets");
        }
        return markets.valueStream()
                .map(GammaMarket::new)
                .sorted(Comparator.comparing(entry -> entry.market().bracket(), Bracket.COLDEST_FIRST))
                .toList();
    }

    private static void requireNoGaps(List<BracketMarket> markets) {
        for (int i = 1; i < markets.size(); i++) {
            Bracket colder = markets.get(i - 1).bracket();
            Bracket warmer = markets.get(i).bracket();
            if (colder.unit() != warmer.unit()
                    || colder.high() == null
                    || !Objects.equals(colder.high() + 1, warmer.low())) {
                throw new MalformedException("the brackets "
                        + markets.get(i - 1).label() + " and " + markets.get(i).label() + " do not adjoin");
            }
        }
    }

    private static LocalDate date(Matcher slug, JsonNode event) {
        try {
            if (slug.group(4) != null) {
                Month month = Month.valueOf(slug.group(2).toUpperCase(Locale.ROOT));
                return LocalDate.of(Integer.parseInt(slug.group(4)), month, Integer.parseInt(slug.group(3)));
            }
            String stated = FeedJson.text(event, FeedJson.has(event, "eventDate") ? "eventDate" : "endDate");
            return LocalDate.parse(stated.split("[T ]", 2)[0]);
        } catch (DateTimeException | IllegalArgumentException _) {
            throw new MalformedException("its date cannot be read");
        }
    }

    private static @Nullable String citedStation(JsonNode event, JsonNode market) {
        return Stream.of("resolutionSource", "description")
                .flatMap(field -> Stream.of(event.path(field), market.path(field)))
                .flatMap(rules -> STATION.matcher(rules.asText()).results())
                .map(found -> found.group(1).toUpperCase(Locale.ROOT))
                .findFirst()
                .orElse(null);
    }

    /** Where no zone is known, the instant at which the local day starts gives its offset. */
    private static ZoneId offsetOfMidnight(LocalDate date, @Nullable OffsetDateTime start) {
        long seconds = start == null ? 0 : date.atStartOfDay(ZoneOffset.UTC).toEpochSecond() - start.toEpochSecond();
        return Math.abs(seconds) > ZoneOffset.MAX.getTotalSeconds()
                ? ZoneOffset.UTC
                : ZoneOffset.ofTotalSeconds((int) seconds);
    }
}
