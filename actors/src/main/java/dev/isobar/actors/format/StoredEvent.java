package dev.isobar.actors.format;

import com.fasterxml.jackson.databind.util.StdConverter;
import dev.isobar.core.market.Event;
import dev.isobar.core.weather.BracketMarket;
import dev.isobar.core.weather.TemperatureQuestion;
import dev.isobar.core.weather.TemperatureUnit;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;

/** An {@link Event} as a session's spec holds it: a temperature event, with the question's fields among its own. */
record StoredEvent(
        String slug,
        String city,
        LocalDate date,
        TemperatureUnit unit,
        String station,
        ZoneId zone,
        List<BracketMarket> markets) {
    static final class Writer extends StdConverter<Event, StoredEvent> {
        @Override
        public StoredEvent convert(Event event) {
            TemperatureQuestion question = TemperatureQuestion.of(event);
            return new StoredEvent(
                    event.slug(),
                    question.city(),
                    question.date(),
                    question.unit(),
                    question.station(),
                    question.zone(),
                    TemperatureQuestion.marketsOf(event));
        }
    }

    static final class Reader extends StdConverter<StoredEvent, Event> {
        @Override
        public Event convert(StoredEvent stored) {
            return TemperatureQuestion.newEvent(
                    stored.slug, stored.city, stored.date, stored.unit, stored.station, stored.zone, stored.markets);
        }
    }
}
