package dev.isobar.simulator.polymarket;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.core.Micros;
import dev.isobar.core.market.Book;
import dev.isobar.core.market.Event;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.core.market.Market;
import dev.isobar.core.weather.TemperatureQuestion;
import dev.isobar.simulator.http.StandIn;
import dev.isobar.simulator.http.Wire;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.HttpResponse;

/** Polymarket's catalogue, with its quirks: JSON inside strings, times that are not ISO, markets in no order. */
public record GammaStandIn(Listings listings) implements StandIn {
    private static final DateTimeFormatter SQL_TIME =
            DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss'+00'", Locale.ROOT).withZone(ZoneOffset.UTC);

    @Override
    public HttpResponse answer(HttpRequest request, String body) {
        ArrayNode found = Wire.array();
        listings.withSlug(Wire.required(request, "slug")).ifPresent(listed -> found.add(event(listed)));
        return Wire.reply(200, found);
    }

    private static ObjectNode event(ListedEvent listed) {
        TemperatureQuestion question = TemperatureQuestion.of(listed.event);
        ObjectNode json = Wire.object()
                .put("slug", listed.event.slug())
                .put("title", "Highest temperature in " + question.city() + " on " + question.date() + " (simulated)")
                .put(
                        "resolutionSource",
                        "https://aviationweather.gov/api/data/metar?ids=" + question.station() + "&format=raw")
                .put("eventDate", question.date().toString())
                .put("endDate", question.date() + "T12:00:00Z")
                .put("active", true)
                .put("closed", listed.markets.stream().allMatch(market -> market.resolution != null))
                .put("negRisk", true);
        ArrayNode markets = json.putArray("markets");
        listed.markets.reversed().forEach(market -> markets.add(market(listed.event, market)));
        return json;
    }

    private static ObjectNode market(Event event, ListedMarket market) {
        Market terms = market.terms;
        FeedEvent.Resolved resolution = market.resolution;
        long yesMicros = resolution == null ? midMicros(market.book) : resolution.payoutMicros();
        ObjectNode json = Wire.object()
                .put("id", terms.marketId())
                .put("groupItemTitle", terms.label())
                .put("groupItemThreshold", Integer.toString(event.indexOf(terms.marketId())))
                .put("outcomes", embedded(List.of("Yes", "No")))
                .put("outcomePrices", embedded(List.of(Wire.decimal(yesMicros), Wire.decimal(Micros.ONE - yesMicros))))
                .put("orderPriceMinTickSize", Micros.toDecimal(terms.tickMicros()))
                .put("orderMinSize", Micros.toDecimal(terms.minSizeMicros()))
                .put(
                        "gameStartTime",
                        SQL_TIME.format(Instant.ofEpochMilli(
                                TemperatureQuestion.of(event).dayStartMs())))
                .put("negRisk", true)
                .put("active", true)
                .put("closed", resolution != null)
                .put("acceptingOrders", resolution == null)
                .put("feesEnabled", terms.fees().rate().signum() > 0);
        json.putObject("feeSchedule")
                .put("rate", terms.fees().rate())
                .put("exponent", terms.fees().exponent());
        // As on the venue, a v1 market lists v2 ids as well, and they have no book.
        market.positionIds.forEach(json.putArray("positionIds")::add);
        if (!market.v2) {
            json.put("version", "v1")
                    .put("conditionId", market.conditionId)
                    .put(
                            "clobTokenIds",
                            embedded(market.tokens.stream()
                                    .map(ListedMarket.Token::id)
                                    .toList()))
                    .put("umaResolutionStatus", resolution == null ? null : "resolved");
        } else {
            json.put("version", "v2")
                    .put("conditionId", market.conditionId.substring(0, market.conditionId.length() - 2))
                    .put("resolutionStatus", resolution == null ? "active" : "resolved")
                    .putNull("clobTokenIds");
        }
        return resolution == null
                ? json
                : json.put("closedTime", SQL_TIME.format(Instant.ofEpochMilli(resolution.timeMs())));
    }

    private static long midMicros(Book book) {
        long bid = book.bids().isEmpty() ? 0 : book.bids().priceMicros(0);
        return (bid + (book.asks().isEmpty() ? Micros.ONE : book.asks().priceMicros(0))) / 2;
    }

    private static String embedded(List<String> texts) {
        ArrayNode list = Wire.array();
        texts.forEach(list::add);
        return list.toString();
    }
}
