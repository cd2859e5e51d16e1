package dev.isobar.simulator;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dev.isobar.core.BadInputException;
import dev.isobar.core.market.Event;
import dev.isobar.core.weather.ForecastModel;
import dev.isobar.core.weather.Measure;
import dev.isobar.simulator.http.StandIn;
import dev.isobar.simulator.http.Wire;
import dev.isobar.simulator.polymarket.ClobStandIn;
import dev.isobar.simulator.polymarket.GammaStandIn;
import dev.isobar.simulator.polymarket.Listings;
import dev.isobar.simulator.polymarket.MarketSocketStandIn;
import dev.isobar.simulator.polymarket.Numbering;
import dev.isobar.simulator.weather.MetarStandIn;
import dev.isobar.simulator.weather.OpenMeteoStandIn;
import dev.isobar.simulator.weather.StationTable;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.http.javadsl.Http;
import org.apache.pekko.http.javadsl.ServerBinding;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.HttpResponse;

/** Every outside service on one loopback port, with faults on demand and counters for tests to await. Thread-safe. */
public final class Simulator implements AutoCloseable {
    private static final String LOOPBACK = "127.0.0.1";
    private static final Duration TIMEOUT = Duration.ofSeconds(10);
    private static final long MAX_REQUEST_BYTES = 1_000_000;

    private final ActorSystem<?> system;
    private final Listings listings = new Listings();
    private final MarketSocketStandIn socket = new MarketSocketStandIn(listings);
    private final StationTable stations = new StationTable();
    private final OpenMeteoStandIn forecasts = new OpenMeteoStandIn(stations, false);
    private final OpenMeteoStandIn ensembles = new OpenMeteoStandIn(stations, true);
    private final MetarStandIn metar = new MetarStandIn(stations);
    private final OandaVenue oanda;
    private final ClobVenue clob;
    private final ServiceRouter router;
    /** Weak, so that a simulator that runs for weeks lets go of the days it has unlisted. */
    private final Set<Venue> venues = Collections.newSetFromMap(new WeakHashMap<>());

    private final List<RollingDays> rolling = new ArrayList<>();
    private final ServerBinding binding;

    private Simulator(ActorSystem<?> system, int port) {
        this.system = system;
        this.oanda = new OandaVenue(system);
        this.clob = new ClobVenue(system, listings, socket);
        Map<Service, StandIn> standIns = new EnumMap<>(clob.standIns());
        standIns.putAll(Map.of(
                Service.GAMMA,
                new GammaStandIn(listings),
                Service.CLOB,
                new ClobStandIn(listings),
                Service.MARKET_SOCKET,
                socket,
                Service.FORECAST,
                forecasts,
                Service.ENSEMBLE,
                ensembles,
                Service.METAR,
                metar,
                Service.OANDA,
                oanda,
                Service.OANDA_STREAM,
                oanda));
        this.router = new ServiceRouter(standIns);
        try {
            binding = Http.get(system)
                    .newServerAt(LOOPBACK, port)
                    .adaptSettings(settings -> settings.withRemoteAddressAttribute(true))
                    .bind(this::answer)
                    .toCompletableFuture()
                    .join();
        } catch (CompletionException e) {
            throw new BadInputException("The simulator cannot listen on port " + port + ". Choose another.", e);
        }
    }

    /** Listens on a free port. */
    public static Simulator start(ActorSystem<?> system) {
        return start(system, 0);
    }

    public static Simulator start(ActorSystem<?> system, int port) {
        return new Simulator(system, port);
    }

    public int port() {
        return binding.localAddress().getPort();
    }

    /** Settings that point every service here. */
    public Config config() {
        return ConfigFactory.parseMap(urls(Endpoint::setting), "the simulator");
    }

    /** The same as {@link #config}, for another process. */
    public Map<String, String> environment() {
        return urls(Endpoint::variable);
    }

    /** Lists a day with its opening state: all that happens at its first instant. */
    public Venue list(Day day) {
        return list(day, MarketVersion.V1);
    }

    public Venue list(Day day, MarketVersion version) {

        Venue venue = new Venue(system, listings, socket, stations, day, version);
        synchronized (listings) {
            venue.list();
            venues.add(venue);
        }
        return venue;
    }

    /** The event of a day that is listed here. One that has been unlisted may still be found. */
    public Optional<Event> event(String slug) {
        synchronized (listings) {
            return venues.stream()
                    .filter(venue -> venue.slug().equals(slug))
                    .findFirst()
                    .map(Venue::event);
        }
    }

    /** Lists an event whose markets have no tokens. */
    public Venue listAbandoned(Day day) {
        synchronized (listings) {
            Venue venue = list(new Day(day.event(), List.of()));
            venue.setTokens(false);
            return venue;
        }
    }

    /** Plays synthetic days in the cities one after another, from each city's today, until the handle or the simulator is closed. */
    public RollingDays roll(List<String> cities, List<Measure> measures, Duration dayLength, long seed) {
        RollingDays days = new RollingDays(this, cities, measures, dayLength, seed);
        listings.run(() -> rolling.add(days));
        days.start(Instant.now());
        return days;
    }

    /** Gamma takes no notice of these query parameters from now on. */
    public void ignoreGammaFilters(String... parameters) {
        listings.run(() -> listings.faults().ignore(List.of(parameters)));
    }

    /** Gamma heeds only the first {@code slug} of a request from now on. */
    public void ignoreGammaBatches() {
        listings.run(listings.faults()::ignoreBatches);
    }

    /** Changes the event in each of Gamma's replies from now on. */
    public void editGammaEvent(String slug, Consumer<ObjectNode> edit) {
        listings.run(() -> listings.faults().edit(slug, edit));
    }

    /** Gamma answers 500 from now on to any request by slug that would find the event. */
    public void failGammaEvent(String slug) {
        listings.run(() -> listings.faults().fail(slug));
    }

    /** While it hangs, Gamma holds back its answer to a request by slug that would find the event. */
    public void hangGammaEvent(String slug, boolean hangs) {
        listings.run(() -> listings.faults().hang(slug, hangs));
    }

    public OandaVenue oanda() {
        return oanda;
    }

    public ClobVenue clob() {
        return clob;
    }

    /** Makes a station known to the weather services, though not to Isobar's settings. */
    public void addStation(String icao, double latitude, double longitude) {
        listings.run(() -> stations.add(icao, latitude, longitude));
    }

    /** Open-Meteo refuses any other key from now on. Without the Professional plan it refuses ensembles and past runs too. */
    public void requireOpenMeteoKey(String key, boolean professionalPlan) {
        listings.run(() -> List.of(forecasts, ensembles).forEach(service -> service.requireKey(key, professionalPlan)));
    }

    /** Closes every market socket. */
    public void drop() {
        listings.run(socket::dropAll);
    }

    /** Market sockets, new ones too, answer PING and say nothing else. REST stays current. */
    public void freeze() {
        listings.run(socket::freeze);
    }

    /** Ends a freeze, and sends every socket its books afresh. */
    public void thaw() {
        listings.run(socket::thaw);
    }

    /** Starts a new epoch on the market socket, numbered in this way. No snapshot is sent. */
    public void renumber(Numbering numbering) {
        listings.run(() -> socket.renumber(numbering));
    }

    /** The market socket's next change, trade or tick size reaches nobody. A change still uses up its number. */
    public void loseNextUpdate() {
        listings.run(socket::loseNext);
    }

    /** From now on a market socket keeps its first subscription, and does not answer requests to change it. */
    public void ignoreSubscriptionChanges() {
        listings.run(socket::ignoreOperations);
    }

    /** Requests to subscribe or unsubscribe on market sockets that had a subscription already. */
    public long subscriptionChanges() {
        return listings.get(socket::operations);
    }

    /** Sends every market socket half a message. */
    public void garble() {
        send("{\"event_type\":\"price_change\",\"price_changes\":[{\"asset_id\":\"");
    }

    /** Sends every market socket a frame as it is, leaving the books alone. */
    public void send(String frame) {
        listings.run(() -> socket.sendToAll(frame));
    }

    /** Answers the service's next requests with an error. A count of zero ends it. */
    public void fail(Service service, int count, int status) {
        fail(service, count, status, Wire.error("simulated failure").toString());
    }

    /** Answers the service's next requests with any status and body. */
    public void fail(Service service, int count, int status, String body) {
        listings.run(() -> router.fail(service, count, Wire.reply(status, body)));
    }

    public int openSockets() {
        return listings.get(socket::openSockets);
    }

    public long pings() {
        return listings.get(socket::pings);
    }

    /** Requests so far, failed ones included. For the market socket, attempts to connect. */
    public long requests(Service service) {
        return listings.get(() -> router.requests(service));
    }

    public Optional<HttpRequest> lastRequest(Service service) {
        return listings.get(() -> router.lastRequest(service));
    }

    /** Requests answered for one station and model. */
    public long forecastRequests(String icao, ForecastModel model) {
        return listings.get(() -> (model.ensemble() ? ensembles : forecasts).requests(icao, model.id()));
    }

    /** Requests answered for one station. */
    public long metarRequests(String icao) {
        return listings.get(() -> metar.requests(icao));
    }

    @Override
    public void close() {
        listings.get(() -> List.copyOf(rolling)).forEach(RollingDays::close);
        listings.run(() -> venues.forEach(Venue::unlist));
        oanda.close();
        clob.close();
        drop();
        if (!system.getWhenTerminated().toCompletableFuture().isDone()) {
            binding.terminate(Duration.ofMillis(100))
                    .handle((_, _) -> true)
                    .toCompletableFuture()
                    .completeOnTimeout(false, TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)
                    .join();
        }
    }

    private CompletionStage<HttpResponse> answer(HttpRequest request) {
        return request.entity()
                .toStrict(TIMEOUT.toMillis(), MAX_REQUEST_BYTES, system)
                .thenApply(body ->
                        listings.get(() -> router.answer(request, body.getData().utf8String())));
    }

    private Map<String, String> urls(Function<Endpoint, String> name) {
        return Endpoint.ALL.stream()
                .collect(Collectors.toUnmodifiableMap(name, endpoint -> endpoint.url(LOOPBACK, port())));
    }
}
