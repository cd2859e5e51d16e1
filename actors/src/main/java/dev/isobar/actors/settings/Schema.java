package dev.isobar.actors.settings;

import static java.util.Map.entry;
import static java.util.Objects.requireNonNull;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValueType;
import dev.isobar.actors.Json;
import dev.isobar.actors.monitor.Alert;
import dev.isobar.core.BadInputException;
import dev.isobar.core.Spelling;
import dev.isobar.core.backtest.Preset;
import dev.isobar.host.net.HostPattern;
import java.time.Duration;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The rule for every key under {@code isobar}. The defaults are the list of keys, and each default gives its key's
 * type: a flag, a list of texts, text, a URL, or a count, duration or size above zero. So a new key needs an entry here
 * only if it allows more or less than that.
 */
final class Schema {
    static final String ROOT = "isobar";

    private static final Config DEFAULTS = Defaults.values().withOnlyPath(ROOT);

    private static final Rule COUNT = Rule.whole(1, Integer.MAX_VALUE);
    private static final Rule COUNT_OR_ZERO = Rule.whole(0, Integer.MAX_VALUE);
    private static final Rule DURATION = Rule.duration("above zero", time -> time.toMillis() > 0);
    private static final Rule DURATION_OR_ZERO = Rule.duration("of zero or more", time -> !time.isNegative());
    private static final Rule SIZE = Rule.size("above zero", 1, Long.MAX_VALUE);
    private static final Rule SIZE_OR_ZERO = Rule.size("of zero or more", 0, Long.MAX_VALUE);

    /** Pekko's timers reach little further. */
    private static final Duration LONGEST_INTERVAL = Duration.ofDays(200);

    private static final Rule INTERVAL = Rule.duration(
            "above zero and up to 200d", time -> time.toMillis() > 0 && time.compareTo(LONGEST_INTERVAL) <= 0);
    private static final Rule INTERVAL_OR_ZERO =
            Rule.duration("from zero to 200d", time -> !time.isNegative() && time.compareTo(LONGEST_INTERVAL) <= 0);

    /** A larger amount, in millionths, would not fit a long. */
    private static final Rule USD = Rule.between(0, 9_000_000_000_000L).orNull();

    private static final Section CAPS = new Section(Map.of(
            "max-sessions", Rule.whole(0, Long.MAX_VALUE).orNull(),
            "max-exposure-usd", USD,
            "max-order-usd", USD,
            "max-loss-usd", USD));

    private static final Section STATION = new Section(
            Map.of(
                    "city",
                    Rule.text("a city as slugs spell it, such as new-york", city -> city.matches("[^\\s\\p{Lu}]+"))
                            .orNull(),
                    "latitude",
                    Rule.between(-90, 90),
                    "longitude",
                    Rule.between(-180, 180),
                    "zone",
                    Rule.text("a time zone, such as Europe/London", zone -> ZoneId.of(zone) != null)),
            Set.of("latitude", "longitude", "zone"));

    /** The other keys of webhooks hold for all targets together. */
    private static final Set<String> PER_TARGET = Set.of("url", "secret", "events");

    private static final Map<String, Rule> EXCEPTIONS = Map.ofEntries(
            entry("caps.default", CAPS),
            entry("caps.users", Rule.mapOf(Schema::checkUser)),
            entry("cluster.compiler-nice", Rule.whole(0, 19)),
            entry("cluster.drain-timeout", INTERVAL),
            entry("cluster.port", Rule.whole(0, 65_535)),
            entry("cluster.transport", Rule.text("tcp or tls-tcp", word -> word.matches("(?i)(tls-)?tcp"))),
            entry("cluster.warm-up", INTERVAL_OR_ZERO),
            entry("feeds.http.user-agent", Rule.text("plain ASCII", text -> text.matches("\\p{Print}*"))),
            entry("feeds.market-poll", INTERVAL),
            entry(
                    "feeds.open-meteo.quota.enforce",
                    Rule.text("on, off or auto", text -> text.equals("auto") || Rule.isFlag(text))),
            entry("feeds.stations", Rule.mapOf(STATION)),
            entry("feeds.weather-poll", INTERVAL),
            entry("http.failed-sign-ins", COUNT_OR_ZERO),
            entry("http.max-streams", COUNT_OR_ZERO),
            entry("sessions.checkpoint-interval", INTERVAL_OR_ZERO),
            entry("sessions.cpu.burst", DURATION_OR_ZERO),
            entry("sessions.cpu.share", Rule.number("a number above zero", cores -> cores.doubleValue() > 0)),
            entry("sessions.equity-interval", DURATION_OR_ZERO),
            entry("sessions.input-retention", DURATION_OR_ZERO),
            entry("sessions.paper-fills", Rule.mapOf(Schema::checkFill)),
            entry(
                    "sessions.paper-preset",
                    Rule.text("ideal, realistic or worst-case", word -> Preset.named(word) != null)),
            entry("sessions.restart-backoff", DURATION_OR_ZERO),
            entry("sessions.store-retry", INTERVAL),
            entry(
                    "store.url",
                    Rule.text(
                            "empty, or begin with jdbc:sqlite: or jdbc:postgresql:",
                            url -> url.matches("(?s)\\s*|jdbc:(sqlite|postgresql):.*"))),
            entry("strategies.checker.heap", Rule.size("of 16 MiB or more", 16 << 20, Long.MAX_VALUE)),
            entry("strategies.checker.keep-warm", DURATION_OR_ZERO),
            entry(
                    "strategies.fetch.allow",
                    Rule.listOf(Rule.text(
                            "a host or host:port, with no scheme or path",
                            host -> HostPattern.parse(host).isPresent()))),
            entry("strategies.fetch.body-size", Rule.size("below 2 GiB", 0, Integer.MAX_VALUE)),
            entry("strategies.fetch.redirects", COUNT_OR_ZERO),
            entry("strategies.limits.intents-per-callback", COUNT_OR_ZERO),
            entry("strategies.limits.log-per-callback", SIZE_OR_ZERO),
            entry("strategies.limits.log-per-minute", SIZE_OR_ZERO),
            entry("strategies.limits.pending-fetches", COUNT_OR_ZERO),
            entry("strategies.limits.storage-size", SIZE_OR_ZERO),
            entry("strategies.limits.timers", COUNT_OR_ZERO),
            entry("strategy-dispatcher.spare-threads", COUNT_OR_ZERO),
            entry("webhooks.attempts", COUNT_OR_ZERO),
            entry(
                    "webhooks.events",
                    Rule.listOf(Rule.oneOf(
                            Stream.of(Alert.Kind.values()).map(Json::word).toList()))),
            entry("webhooks.more", Rule.listOf(Schema::checkWebhook)),
            entry("webhooks.stale-feed-after", DURATION_OR_ZERO));

    static final Section ISOBAR = sectionOf(new Setting(List.of(ROOT), DEFAULTS.getValue(ROOT)));

    private Schema() {}

    private static Section sectionOf(Setting defaults) {
        return new Section(defaults.children().collect(Collectors.toMap(Setting::name, Schema::ruleOf)));
    }

    private static Rule ruleOf(Setting standard) {
        Rule exception = EXCEPTIONS.get(standard.path().substring(ROOT.length() + 1));
        if (exception != null) {
            return exception;
        }
        return switch (standard.value().unwrapped()) {
            case Map<?, ?> _ -> sectionOf(standard);
            case List<?> _ -> Rule.listOf(Rule.text());
            case Boolean _ -> Rule.flag();
            case Integer _ -> COUNT;
            case String text when text.matches("\\d+ ?(ms|s|m|h|d)") -> DURATION;
            case String text when text.matches("\\d+ ?[KMG]iB") -> SIZE;
            case String text
            when standard.name().endsWith("url") ->
                Rule.url(standard.name().endsWith("socket-url") ? "ws" : "http", text.isEmpty());
            case null, default -> Rule.text();
        };
    }

    private static Stream<String> checkUser(Setting user) {
        Optional<Setting> dotted = user.children()
                .filter(child -> child.isSection() && !CAPS.rules().containsKey(child.name()))
                .map(Setting::firstLeaf)
                .findFirst();
        if (dotted.isPresent()) {
            return Stream.of(quoteName(dotted.get(), user.keys().size() - 1));
        }
        if (!user.name().matches("[A-Za-z0-9][A-Za-z0-9_.@+-]{0,63}")) {
            return Stream.of(user.complaint("can be no user: a name has 1 to 64 letters, digits or _.@+-"));
        }
        return CAPS.orNull().complaints(user);
    }

    private static String quoteName(Setting cap, int nameAt) {
        List<String> keys = cap.keys();
        int capAt = cap.isSection() ? keys.size() : keys.size() - 1;
        return cap.complaint("is not a setting. Put a user's name with a dot in quotes: "
                + ConfigUtil.joinPath(Stream.of(
                                keys.subList(0, nameAt),
                                List.of(String.join(".", keys.subList(nameAt, capAt))),
                                keys.subList(capAt, keys.size()))
                        .flatMap(List::stream)
                        .toList()));
    }

    private static Stream<String> checkFill(Setting fill) {
        try {
            var _ = Preset.IDEAL.with(
                    Map.of(fill.name(), String.valueOf(fill.value().unwrapped())));
            return Stream.empty();
        } catch (BadInputException wrong) {
            return Stream.of(fill.complaint(Spelling.closest(fill.name(), Preset.SETTINGS)
                    .filter(meant -> !meant.equals(fill.name()))
                    .map(meant -> "is not a setting. Did you mean " + meant + "?")
                    .orElse("is wrong. " + wrong.getMessage())));
        }
    }

    private static Stream<String> checkWebhook(Setting target) {
        Map<String, Rule> rules =
                new HashMap<>(((Section) requireNonNull(ISOBAR.rules().get("webhooks"))).rules());
        rules.keySet().retainAll(PER_TARGET);
        return new Section(rules, Set.of("url")).complaints(target);
    }

    /** The keys that are true or false. */
    static List<String> flags() {
        return DEFAULTS.entrySet().stream()
                .filter(setting -> setting.getValue().valueType() == ConfigValueType.BOOLEAN)
                .map(Map.Entry::getKey)
                .toList();
    }

    /** Whether any key, at any depth, has this name. */
    static boolean hasName(String name) {
        return Stream.of(ISOBAR, STATION).flatMap(Section::paths).anyMatch(path -> path.contains(name))
                || Preset.SETTINGS.contains(name);
    }

    /** The one setting whose path ends in these keys, for a user who put them in the wrong section. */
    static Optional<String> placeOf(List<String> lastKeys) {
        String ending = "." + ConfigUtil.joinPath(lastKeys);
        List<String> places = ISOBAR.paths()
                .map(path -> ROOT + "." + ConfigUtil.joinPath(path))
                .filter(path -> path.endsWith(ending))
                .toList();
        return places.size() == 1 ? Optional.of(places.getFirst()) : Optional.empty();
    }
}
