package dev.isobar.feeds.weather.metar;

import dev.isobar.core.BadInputException;
import dev.isobar.feeds.FeedException;
import dev.isobar.feeds.FeedSettings;
import dev.isobar.feeds.polymarket.Listing;
import dev.isobar.feeds.weather.Station;
import dev.isobar.feeds.weather.Stations;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.apache.pekko.NotUsed;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.stream.javadsl.Source;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds the station that an event resolves on: in its listing, in the settings, or else at the METAR service. This is
 * apart from listing the event, so that books never wait for that service, and a stored listing can gain a station.
 */
public final class StationLocator {
    private static final Logger LOG = LoggerFactory.getLogger(StationLocator.class);
    private static final int MAX_REMEMBERED = 1_000;
    /** The service asks for no more than one request a minute. */
    private static final Duration LONGEST_RETRY = Duration.ofMinutes(1);
    /** No place further east or west keeps UTC. */
    private static final double MAX_UTC_LONGITUDE = 30;

    private record Key(String icao, ZoneId zone) {}

    private final Stations stations;
    private final MetarClient metar;
    private final Duration retry;
    private final Map<Key, Station> found = new ConcurrentHashMap<>();

    public StationLocator(ActorSystem<?> system, FeedSettings settings) {
        this.stations = settings.stations();
        this.metar = new MetarClient(system, settings);
        this.retry = Collections.min(List.of(settings.weatherPoll(), LONGEST_RETRY));
    }

    /** Fails with {@link BadInputException} if nobody knows the station, and with {@link FeedException} if the service fails. */
    public CompletionStage<Station> locate(Listing listing) {
        Key key = new Key(listing.temperature().station(), listing.temperature().zone());
        Optional<Station> known = Optional.ofNullable(listing.station())
                .or(() -> Optional.ofNullable(stations.withIcao(key.icao())))
                .or(() -> Optional.ofNullable(found.get(key)));
        if (known.isPresent()) {
            return CompletableFuture.completedStage(known.get());
        }
        return metar.station(key.icao(), key.zone())
                .thenApply(station -> station.filter(StationLocator::hasAZone)
                        .map(located -> remember(key, located))
                        .orElseGet(listing::requireStation));
    }

    /** Tries until it has the station, and then ends. A try that fails is told to {@code onError}, and emits an empty value. */
    public Source<Optional<Station>, NotUsed> search(Listing listing, Consumer<String> onError) {
        return Source.tick(Duration.ZERO, retry, NotUsed.notUsed())
                .mapAsync(
                        1,
                        _ -> locate(listing).thenApply(Optional::of).exceptionally(failure -> {
                            onError.accept(
                                    failure.getCause() instanceof BadInputException unknown
                                            ? unknown.getMessage()
                                            : "Could not look up station "
                                                    + listing.temperature().station() + ": "
                                                    + FeedException.messageOf(failure));
                            return Optional.empty();
                        }))
                .takeWhile(Optional::isEmpty, true)
                .mapMaterializedValue(_ -> NotUsed.notUsed());
    }

    /** An event that tells nothing of its zone is listed in UTC. Far from Greenwich that would cut the wrong day. */
    private static boolean hasAZone(Station station) {
        return !station.zone().equals(ZoneOffset.UTC) || Math.abs(station.longitude()) <= MAX_UTC_LONGITUDE;
    }

    private Station remember(Key key, Station station) {
        LOG.info("{} is not in isobar.feeds.stations. Using the METAR service's coordinates: {}", key.icao(), station);
        if (found.size() < MAX_REMEMBERED) {
            found.put(key, station);
        }
        return station;
    }
}
