package dev.isobar.actors.monitor;

import static java.util.Objects.requireNonNull;

import com.typesafe.config.Config;
import dev.isobar.actors.Json;
import dev.isobar.actors.cluster.Members;
import dev.isobar.actors.metrics.Metrics;
import dev.isobar.actors.store.AlertStore;
import dev.isobar.actors.store.Database;
import dev.isobar.actors.store.Entry;
import dev.isobar.core.BadInputException;
import dev.isobar.host.compile.Sha256;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.apache.pekko.actor.typed.ActorSystem;
import org.jspecify.annotations.Nullable;

/**
 * Puts alerts in the store, from which each target has a sender of its own. A webhook's URL is itself a secret, so only
 * its host is ever logged, and only its hash stored.
 */
public final class Webhooks implements Consumer<Alert> {
    /** One URL. Not a record, whose {@code toString} would show the secrets. */
    public static final class Target {
        private static final Pattern TELEGRAM = Pattern.compile("(?i)/bot[^/]+/sendMessage$");
        private static final Pattern CHAT_ID = Pattern.compile("(?:^|&)chat_id=([^&]+)");

        private final URI url;
        private final @Nullable String telegramChatId;
        private final String secret;
        private final List<String> events;

        private Target(Config config) {
            URI given = url(config.getString("url"));
            boolean telegram = TELEGRAM.matcher(given.getRawPath()).find();
            this.telegramChatId = telegram ? chatId(given) : null;
            // With a parse mode, Telegram would refuse any text that is not well-formed markup.
            this.url = telegram
                    ? URI.create(given.toString().replaceAll("(?<=[?&])parse_mode=[^&]*&|&parse_mode=[^&]*$", ""))
                    : given;
            this.secret = config.getString("secret");
            this.events = config.getStringList("events");
            List<String> known = Stream.of(Alert.Kind.values()).map(Json::word).toList();
            if (!known.containsAll(events)) {
                throw new BadInputException("isobar.webhooks.events has " + events + ". Choose from " + known);
            }
        }

        /** A user and password before the host are not sent. */
        private static URI url(String text) {
            String advice =
                    "A webhook's url must be a whole http or https URL. Check ISOBAR_WEBHOOK_URL and isobar.webhooks";
            if (!text.matches("https?://[^\\s/]+(/[\\p{Graph}&&[^\"<>\\\\^`{|}]]*)?")) {
                throw new BadInputException(advice);
            }
            try {
                return URI.create(text.replaceFirst("^(https?://)[^/?#]*@", "$1"));
            } catch (IllegalArgumentException repeatsTheUrl) {
                throw new BadInputException(advice);
            }
        }

        private static String chatId(URI url) {
            Matcher chatId = CHAT_ID.matcher(url.getRawQuery() == null ? "" : url.getRawQuery());
            if (!chatId.find()) {
                throw new BadInputException(
                        "A Telegram webhook's url must name the chat, as in …/sendMessage?chat_id=123."
                                + " Check ISOBAR_WEBHOOK_URL and isobar.webhooks");
            }
            return URLDecoder.decode(chatId.group(1), StandardCharsets.UTF_8);
        }

        URI url() {
            return url;
        }

        String host() {
            return String.valueOf(url.getRawAuthority());
        }

        String body(Entry.AlertRow alert) {
            return telegramChatId == null ? AlertBodies.webhook(alert) : AlertBodies.telegram(alert, telegramChatId);
        }

        Optional<String> signature(long seconds, String body) {
            if (secret.isEmpty()) {
                return Optional.empty();
            }
            try {
                Mac mac = Mac.getInstance("HmacSHA256");
                mac.init(new SecretKeySpec(secret.getBytes(StandardCharsets.UTF_8), "HmacSHA256"));
                byte[] hmac = mac.doFinal((seconds + "." + body).getBytes(StandardCharsets.UTF_8));
                return Optional.of("t=" + seconds + ",v1=" + HexFormat.of().formatHex(hmac));
            } catch (GeneralSecurityException e) {
                throw new IllegalStateException("every JDK has HMAC-SHA256", e);
            }
        }
    }

    private record Route(Target target, WebhookSender sender) {}

    /** Alerts on their way into the store, which takes them in one transaction. */
    private static final int MAX_RAISED = 100_000;

    private final Metrics metrics;
    private final AlertStore store;
    private final Map<String, Route> routes = new LinkedHashMap<>();
    private final BlockingQueue<Entry.AlertRow> raised = new LinkedBlockingQueue<>(MAX_RAISED);

    /** It works for as long as the actor system runs. */
    Webhooks(ActorSystem<?> system, Metrics metrics, Database database) {
        Config root = system.settings().config();
        this.metrics = metrics;
        this.store = store(root, database, metrics);
        for (Target target : targets(root)) {
            String name = Sha256.of(target.url.toString());
            while (routes.containsKey(name)) {
                name = Sha256.of(name);
            }
            StoredAlerts stored = new StoredAlerts(store, new Members(system), name);
            WebhookSender sender = new WebhookSender(target, stored, metrics, root.getConfig("isobar.webhooks"));
            routes.put(name, new Route(target, sender));
            runWith(system, sender);
        }
        if (!routes.isEmpty()) {
            runWith(system, this::storeRaised);
        }
    }

    private static void runWith(ActorSystem<?> system, Runnable work) {
        Thread thread = Thread.ofVirtual().name("webhooks").start(work);
        system.getWhenTerminated().whenComplete((done, failure) -> thread.interrupt());
    }

    /** Where alerts wait, within the configured bounds. */
    public static AlertStore store(Config root, Database database, Metrics metrics) {
        return new AlertStore(
                database, root.getInt("isobar.webhooks.queue"), count -> metrics.webhooks("dropped", count));
    }

    /** Throws {@link BadInputException} for a bad one. */
    public static List<Target> targets(Config root) {
        Config first = root.getConfig("isobar.webhooks");
        return Stream.concat(
                        Stream.of(first),
                        first.getConfigList("more").stream().map(more -> more.withFallback(first.withoutPath("url"))))
                .filter(config -> !config.getString("url").isBlank())
                .map(Target::new)
                .toList();
    }

    boolean wants(Alert.Kind kind) {
        return routes.values().stream().anyMatch(route -> route.target().events.contains(Json.word(kind)));
    }

    /** One row for each target that wants the alert, all with the same id. */
    List<Entry.AlertRow> rows(Alert alert) {
        String id = UUID.randomUUID().toString();
        String kind = Json.word(alert.kind());
        String text = AlertBodies.shortened(alert.text());
        long nowMs = System.currentTimeMillis();
        return routes.entrySet().stream()
                .filter(route -> route.getValue().target().events.contains(kind))
                .map(route ->
                        new Entry.AlertRow(route.getKey(), id, nowMs, kind, alert.subject(), text, alert.dataJson()))
                .toList();
    }

    /** For an alert that is no part of any transaction. */
    @Override
    public void accept(Alert alert) {
        for (Entry.AlertRow row : rows(alert)) {
            if (!raised.offer(row)) {
                metrics.webhooks("dropped", 1);
            }
        }
    }

    private void storeRaised() {
        try {
            while (!Thread.currentThread().isInterrupted()) {
                List<Entry.AlertRow> rows = new ArrayList<>(List.of(raised.take()));
                raised.drainTo(rows);
                if (!tryToStore(rows)) {
                    rows.forEach(row ->
                            requireNonNull(routes.get(row.target())).sender().sendFromMemory(row));
                }
            }
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
        }
    }

    private boolean tryToStore(List<Entry.AlertRow> rows) {

        try {
            store.add(rows.stream().map(row -> new AlertStore.Pending(row, 0)).toList());
            return true;
        } catch (RuntimeException outage) {
            return false;
        }
    }
}
