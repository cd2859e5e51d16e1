package dev.isobar.actors.recorder;

import dev.isobar.actors.Failures;
import dev.isobar.actors.FolderLock;
import dev.isobar.core.weather.ForecastModel;
import dev.isobar.feeds.FeedSettings;
import dev.isobar.feeds.polymarket.Listing;
import dev.isobar.feeds.polymarket.gamma.EventSlugs;
import dev.isobar.feeds.polymarket.gamma.GammaClient;
import dev.isobar.feeds.polymarket.gamma.UnknownEventException;
import dev.isobar.feeds.recording.LiveRecording;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.stream.KillSwitches;
import org.apache.pekko.stream.SharedKillSwitch;
import org.apache.pekko.stream.javadsl.Source;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Records each daily event of some cities from its listing to its resolution, and takes up what an earlier run left unfinished. */
public final class Recorder implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Recorder.class);
    private static final Pattern UNFINISHED =
            Pattern.compile("([a-z-]+)-(\\d{4}-\\d\\d-\\d\\d)" + Pattern.quote(LiveRecording.PARTIAL));

    /** From yesterday, which is still today in the west, to three days on, which is two in the east. */
    private static final List<Integer> DAYS_FROM_UTC_TODAY = List.of(-1, 0, 1, 2, 3);

    private record CityDay(String city, LocalDate date) {
        String name() {
            return city + "-" + date;
        }
    }

    private final Path folder;
    private final List<String> cities;
    private final Consumer<Path> onFinished;
    private final FolderLock lock;
    private final GammaClient gamma;
    private final EventRecorder eventRecorder;
    private final SharedKillSwitch stop = KillSwitches.shared("recorder");
    private final Map<CityDay, CompletableFuture<?>> underWay = new ConcurrentHashMap<>();

    public Recorder(
            ActorSystem<?> system,
            FeedSettings settings,
            Path folder,
            List<String> cities,
            List<ForecastModel> models,
            Consumer<Path> onFinished) {
        this.folder = folder;
        this.cities = cities;
        this.onFinished = onFinished;
        this.lock = FolderLock.take(folder, "--out");
        this.gamma = new GammaClient(system, settings);
        this.eventRecorder = new EventRecorder(system, settings, gamma, models);
        Source.tick(Duration.ZERO, settings.marketPoll(), true)
                .via(stop.flow())
                .runForeach(tick -> lookForEvents(), system);
    }

    private void lookForEvents() {
        underWay.values().removeIf(CompletableFuture::isDone);
        LocalDate today = LocalDate.now(ZoneOffset.UTC);
        Stream<CityDay> current = cities.stream()
                .flatMap(city -> DAYS_FROM_UTC_TODAY.stream().map(days -> new CityDay(city, today.plusDays(days))));
        Stream<CityDay> unfinished = Stream.of(
                        Objects.requireNonNullElse(folder.toFile().list(), new String[0]))
                .map(UNFINISHED::matcher)
                .filter(Matcher::matches)
                .map(name -> new CityDay(name.group(1), LocalDate.parse(name.group(2))))
                .filter(day -> cities.contains(day.city()));
        for (CityDay day : Stream.concat(current, unfinished).toList()) {
            if (!underWay.containsKey(day) && !Files.exists(folder.resolve(day.name() + LiveRecording.FINISHED))) {
                underWay.put(day, CompletableFuture.runAsync(() -> record(day), Thread::startVirtualThread));
            }
        }
    }

    /** Whatever goes wrong, the next look tries again. */
    private void record(CityDay day) {
        try {
            Listing listing = gamma.listing(EventSlugs.of(day.city(), day.date()))
                    .toCompletableFuture()
                    .join();
            if (listing.resolutions().isEmpty() || Files.exists(folder.resolve(day.name() + LiveRecording.PARTIAL))) {
                record(day.name(), listing);
            }
        } catch (IOException | RuntimeException e) {
            if (!(Failures.cause(e) instanceof UnknownEventException)) {
                LOG.warn("Cannot record {} just now: {}", day.name(), Failures.message(e));
            }
        }
    }

    private void record(String name, Listing listing) throws IOException {
        LOG.info("Recording {}", listing.event().slug());
        LiveRecording recording = LiveRecording.open(folder, name, listing.event(), System.currentTimeMillis());
        try (recording) {
            eventRecorder.copy(listing, recording, stop).toCompletableFuture().join();
        }
        if (recording.isFinished()) {
            onFinished.accept(folder.resolve(name + LiveRecording.FINISHED));
        }
    }

    /** Closes every file properly. */
    @Override
    public void close() {
        stop.shutdown();
        underWay.values().forEach(CompletableFuture::join);
        lock.close();
    }
}
