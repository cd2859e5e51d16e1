package dev.isobar.feeds.oanda;

import dev.isobar.core.gateway.VenueLink;
import dev.isobar.core.gateway.VenueReport;
import dev.isobar.core.market.Nanos;
import dev.isobar.feeds.FeedException;
import dev.isobar.feeds.FeedSettings;
import dev.isobar.feeds.gateway.Gateway;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.stream.KillSwitches;
import org.apache.pekko.stream.RestartSettings;
import org.apache.pekko.stream.SharedKillSwitch;
import org.apache.pekko.stream.javadsl.RestartSource;
import org.apache.pekko.stream.javadsl.Sink;
import org.apache.pekko.stream.javadsl.Source;
import org.jspecify.annotations.Nullable;

/**
 * Live orders at OANDA. The account's transaction log is the truth: it is read once for all the node's sessions, whenever
 * its stream has news and at every poll, and each {@link OandaSession} picks out its own. This object's lock guards the sessions too.
 */
public final class OandaGateway implements Gateway {
    public static final String VENUE = "oanda";

    private static final RestartSettings RECONNECTS =
            RestartSettings.create(Duration.ofSeconds(1), Duration.ofSeconds(30), 0.2);

    /** How long an order waits for the decimals of its price. */
    private static final Duration DECIMALS_WAIT = Duration.ofSeconds(2);

    /** How often a page is read for a close-out that cannot be worked out, before reading goes on without it. */
    private static final int CLOSE_OUT_TRIES = 3;

    private final ActorSystem<?> system;
    private final FeedSettings.Oanda settings;
    private final OandaClient client;
    private final Set<OandaSession> sessions = new LinkedHashSet<>();
    private Map<String, Integer> decimals = Map.of();
    private CompletableFuture<?> decimalsFetch = CompletableFuture.completedFuture(true);
    private int closeOutFaults;
    private @Nullable SharedKillSwitch watching;
    private boolean reading;
    private boolean readAgain;

    public OandaGateway(ActorSystem<?> system, FeedSettings settings, OandaClient client) {
        this.system = system;
        this.settings = settings.oanda();
        this.client = client;
    }

    /** The link of a new session, which begins where the account's log now ends. */
    public static VenueLink newLink(OandaClient client, OandaAccount account) {
        String prefix = "isobar-" + UUID.randomUUID().toString().replace("-", "") + "-";
        return new VenueLink(VENUE, client.accountKey(), prefix, Long.toString(account.lastTransactionId()), List.of());
    }

    @Override
    public synchronized Connection connect(VenueLink link, Consumer<List<VenueReport>> reports) {
        if (!link.accountKey().equals(client.accountKey())) {
            return Gateway.closed("it was started on another OANDA account than this node's ISOBAR_OANDA_ACCOUNT")
                    .connect(link, reports);
        }
        OandaSession session = new OandaSession(this, client, settings.fence(), link, reports);
        sessions.add(session);
        if (watching == null) {
            watch();
        }
        readLog();
        return session;
    }

    private void watch() {
        watching = KillSwitches.shared("oanda-transactions");
        // A quiet stream only delays news until the next poll, so its failures need no report.
        RestartSource.withBackoff(
                        RECONNECTS,
                        () -> client.stream("/transactions/stream", Map.of()).onErrorComplete())
                .filter(line -> !line.contains("HEARTBEAT"))
                .merge(Source.tick(settings.logPoll(), settings.logPoll(), ""))
                .via(watching.flow())
                .runWith(Sink.foreach(_ -> poll()), system);
        fetchDecimals();
    }

    private synchronized void poll() {
        if (decimals.isEmpty()) {
            fetchDecimals();
        }
        readLog();
    }

    private void fetchDecimals() {
        if (decimalsFetch.isDone()) {
            decimalsFetch = client.decimals().thenAccept(this::setDecimals).toCompletableFuture();
        }
    }

    /** Completes once the instrument's decimals are known, or one more try has failed or taken too long. */
    synchronized CompletionStage<?> awaitDecimals(String instrument) {
        if (decimals.containsKey(instrument)) {
            return CompletableFuture.completedFuture(true);
        }
        fetchDecimals();
        return decimalsFetch
                .handle((_, _) -> true)
                .completeOnTimeout(false, DECIMALS_WAIT.toMillis(), TimeUnit.MILLISECONDS);
    }

    private synchronized void setDecimals(Map<String, Integer> offered) {
        decimals = offered;
    }

    /** A price with no more decimals than OANDA takes. */
    synchronized String priceText(String instrument, long priceNanos) {
        BigDecimal price = Nanos.toDecimal(priceNanos);
        return price.setScale(decimals.getOrDefault(instrument, price.scale()), RoundingMode.HALF_EVEN)
                .toPlainString();
    }

    synchronized void disconnect(OandaSession session) {
        if (sessions.remove(session) && sessions.isEmpty() && watching != null) {
            watching.shutdown();
            watching = null;
        }
    }

    /** One read is under way at a time. A call during it causes one more afterwards. */
    synchronized void readLog() {
        readAgain = reading;
        if (reading || sessions.isEmpty()) {
            return;
        }
        reading = true;
        List<OandaSession.Reading> readings =
                sessions.stream().map(OandaSession::beginReading).toList();
        long after = sessions.stream().mapToLong(OandaSession::cursor).min().orElseThrow();
        client.transactionsAfter(after).whenComplete((page, failure) -> {
            if (page == null) {
                failReading(readings, FeedException.messageOf(failure));
            } else {
                CloseOuts.find(client, page).thenAccept(closeOuts -> finishReading(readings, after, page, closeOuts));
            }
        });
    }

    private synchronized void failReading(List<OandaSession.Reading> readings, String why) {
        readings.forEach(one -> one.session().failReading(one, why));
        endReading(false);
    }

    private synchronized void finishReading(
            List<OandaSession.Reading> readings, long after, OandaTransactions.Page page, CloseOuts closeOuts) {
        if (closeOuts.fault() != null && ++closeOutFaults < CLOSE_OUT_TRIES) {
            readings.forEach(one -> one.session().postpone(one));
            endReading(false);
            return;
        }
        closeOutFaults = 0;
        readings.forEach(one -> one.session().finishReading(one, page, closeOuts));
        endReading(!page.reachesThePresent() && page.endId() > after);
    }

    private void endReading(boolean morePages) {
        reading = false;
        if (readAgain || morePages) {
            readLog();
        }
    }
}
