package dev.isobar.actors.session;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.typesafe.config.Config;
import dev.isobar.actors.Json;
import dev.isobar.actors.SessionSpec;
import dev.isobar.actors.TestStrategies;
import dev.isobar.actors.format.StoredFormat;
import dev.isobar.actors.scenario.Scenario;
import dev.isobar.actors.settings.SessionSettings;
import dev.isobar.actors.settings.Settings;
import dev.isobar.actors.store.Commit;
import dev.isobar.actors.store.CommitWriter;
import dev.isobar.actors.store.Database;
import dev.isobar.actors.store.HistoryStore;
import dev.isobar.actors.store.SessionStore;
import dev.isobar.core.Micros;
import dev.isobar.core.Side;
import dev.isobar.core.market.Book;
import dev.isobar.core.market.Event;
import dev.isobar.core.market.FeeSchedule;
import dev.isobar.core.risk.Limits;
import dev.isobar.core.session.Input;
import dev.isobar.core.session.SessionEvent;
import dev.isobar.core.session.SessionState;
import dev.isobar.core.strategy.Callback;
import dev.isobar.core.weather.Bracket;
import dev.isobar.core.weather.BracketMarket;
import dev.isobar.core.weather.TemperatureQuestion;
import dev.isobar.core.weather.TemperatureUnit;
import dev.isobar.feeds.polymarket.Listing;
import dev.isobar.host.CompiledStrategy;
import dev.isobar.host.HostSettings;
import dev.isobar.host.StrategyCompiler;
import dev.isobar.host.StrategyHost;
import dev.isobar.host.StrategyLibrary;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Crashes a real session, in a real sandbox on a real store, at seeded points, and audits the store after every crash. */
class CrashPropertyTest {
    private static final int SESSIONS = 50;
    private static final int KILLS_PER_SESSION = 20;
    private static final Config CONFIG = Settings.local();
    private static final SessionSettings SETTINGS = SessionSettings.from(CONFIG);

    private enum Kill {
        BEFORE_THE_COMMIT,
        AFTER_THE_COMMIT,
        AFTER_A_REPEATED_COMMIT,
        FROZEN_UNTIL_AFTER_THE_TAKEOVER
    }

    private final SplittableRandom random = new SplittableRandom(20_261_220);
    private SessionStore sessions;
    private CommitWriter writer;
    private HistoryStore history;
    private Programs programs;
    private long nowMs = 1_780_000_000_000L;
    private long strategyCrashes;

    @Test
    void aThousandKillsNeverLoseMoneyOrDoubleAnOrder(@TempDir Path dataDir) {
        try (Database database = Database.open("", dataDir);
                StrategyHost host = new StrategyHost(HostSettings.from(CONFIG))) {
            sessions = new SessionStore(database);
            writer = new CommitWriter(database);
            history = new HistoryStore(database);
            programs = new Programs(sessions, host);
            CompiledStrategy code = new StrategyCompiler(HostSettings.from(CONFIG), dataDir)
                    .compile(new StrategyLibrary(dataDir, Settings.home().resolve("strategies"))
                            .find(TestStrategies.named("bookkeeper").toString(), null));
            programs.put(code);

            int fills = IntStream.range(0, SESSIONS)
                    .map(n -> torment(spec("s" + n, code)))
                    .sum();

            assertThat(fills).as("fills under test").isGreaterThan(500);
            assertThat(strategyCrashes).as("exceptions thrown by the strategy").isGreaterThan(100);
        }
    }

    private static SessionSpec spec(String id, CompiledStrategy code) {
        BracketMarket market = new BracketMarket(
                "m",
                "20°C",
                new Bracket(20, 20, TemperatureUnit.C),
                Micros.CENT,
                Micros.of(5),
                new FeeSchedule(new BigDecimal("0.05"), 1));
        Event event = TemperatureQuestion.newEvent(
                "e", "london", LocalDate.of(2026, 6, 1), TemperatureUnit.C, "EGLC", ZoneOffset.UTC, List.of(market));
        return new SessionSpec(
                id,
                "ann",
                SessionSpec.Mode.PAPER,
                new SessionSpec.Code(code.id(), code.sha256(), "{}"),
                new SessionSpec.OneEvent(new Listing(event, null, List.of(), List.of()), null),
                BigDecimal.valueOf(1000),
                Limits.NONE,
                null,
                1,
                0);
    }

    private int torment(SessionSpec spec) {
        sessions.create(HostedSession.firstRow(spec, "", ""));
        HostedSession session = takeOver(spec.id());
        writer.write(List.of(session.takeCommit("node", List.of(), nowMs)));
        for (int kills = 0; kills < KILLS_PER_SESSION; kills++) {
            for (int steps = random.nextInt(4); steps > 0; steps--) {
                assertThat(writer.write(List.of(step(session)))).containsExactly(true);
            }
            Commit last = step(session);
            session.close();
            Kill kill = Kill.values()[random.nextInt(Kill.values().length)];
            int writes = switch (kill) {
                case BEFORE_THE_COMMIT, FROZEN_UNTIL_AFTER_THE_TAKEOVER -> 0;
                case AFTER_THE_COMMIT -> 1;
                case AFTER_A_REPEATED_COMMIT -> 2;
            };
            IntStream.range(0, writes).forEach(attempt -> writer.write(List.of(last)));
            session = takeOver(spec.id());
            if (kill == Kill.FROZEN_UNTIL_AFTER_THE_TAKEOVER) {
                assertThat(writer.write(List.of(last))).containsExactly(false);
            }
        }
        session.close();
        return rows(HistoryStore.Kind.FILLS, spec.id()).size();
    }

    private HostedSession takeOver(String id) {
        SessionStore.Claim claim =
                sessions.claim(List.of(id), "node").getFirst().orElseThrow();
        if (claim.state() != null) {
            audit(id, StoredFormat.read(claim.state(), StoredFormat.Saved.class).session());
        }
        SessionSpec spec = StoredFormat.read(claim.spec(), SessionSpec.class);
        HostedSession session = new HostedSession(spec, claim, programs.load(spec.code(), spec.seed()), SETTINGS);
        session.step(++nowMs, List.of(new Input.Start()));
        return session;
    }

    /** No {@code Save} is asked for: the engine must have taken the checkpoint by itself. */
    private Commit step(HostedSession session) {
        nowMs += random.nextInt(100, 600);
        int bid = random.nextInt(38, 47);
        Input news = random.nextInt(4) == 0
                ? new Input.Traded(
                        0,
                        random.nextBoolean() ? Side.BUY : Side.SELL,
                        bid * Micros.CENT,
                        Micros.of(random.nextInt(1, 20)))
                : new Input.BookChanged(
                        0,
                        Book.of(
                                nowMs,
                                List.of(Scenario.level(bid, random.nextInt(1, 9))),
                                List.of(Scenario.level(bid + 1, random.nextInt(1, 9))),
                                nowMs));
        strategyCrashes += session.step(nowMs, List.of(new Input.Start(), news)).stream()
                .filter(SessionEvent.Crashed.class::isInstance)
                .count();
        return session.takeCommit("node", List.of(), nowMs);
    }

    private void audit(String id, SessionState state) {
        JsonNode summary = Json.parse(sessions.find(id).orElseThrow().summary());
        JsonNode own = Json.parse(Objects.requireNonNullElse(
                state.memory().checkpointJson(), "{\"placed\":0,\"fills\":0,\"cashMicros\":1000000000}"));
        List<JsonNode> orders = rows(HistoryStore.Kind.ORDERS, id);
        List<JsonNode> fills = rows(HistoryStore.Kind.FILLS, id);
        int heard = own.get("fills").asInt();
        BigDecimal gained = summary.get("cash").decimalValue().subtract(BigDecimal.valueOf(1000));

        assertThat(orders.stream().map(order -> order.get("reason").asInt()))
                .as("each decision is one order")
                .containsExactlyElementsOf(
                        IntStream.rangeClosed(1, own.get("placed").asInt())
                                .boxed()
                                .toList());
        assertThat(sum(
                        rows(HistoryStore.Kind.LEDGER, id),
                        line -> line.get("amount").decimalValue()))
                .as("the ledger adds up to the cash")
                .isEqualByComparingTo(gained);
        assertThat(sum(fills, CrashPropertyTest::cashFlow))
                .as("the fills add up to the cash")
                .isEqualByComparingTo(gained);
        assertThat(sum(fills, fill -> fill.get("qty").decimalValue().multiply(sign(fill))))
                .as("the fills add up to the position")
                .isEqualByComparingTo(summary.at("/positions/0/yes").decimalValue());
        assertThat(sum(orders, order -> order.get("filledQty").decimalValue()))
                .isEqualByComparingTo(sum(fills, fill -> fill.get("qty").decimalValue()));
        assertThat(sum(fills.subList(0, heard), CrashPropertyTest::cashFlow))
                .as("the checkpoint has counted each fill once")
                .isEqualByComparingTo(Micros.toDecimal(own.get("cashMicros").asLong() - Micros.of(1000)));
        if (!state.lifecycle().ended()) {
            assertThat(state.undelivered().stream().filter(Callback.Filled.class::isInstance))
                    .as("the other fills are still to be delivered")
                    .hasSize(fills.size() - heard);
        }
    }

    private static BigDecimal sign(JsonNode fill) {
        return BigDecimal.valueOf(fill.get("side").asText().equals("buy") ? 1 : -1);
    }

    private static BigDecimal cashFlow(JsonNode fill) {
        return fill.get("qty")
                .decimalValue()
                .multiply(fill.get("px").decimalValue())
                .movePointLeft(2)
                .multiply(sign(fill))
                .negate()
                .subtract(fill.get("fee").decimalValue());
    }

    private static BigDecimal sum(List<JsonNode> rows, Function<JsonNode, BigDecimal> amount) {
        return rows.stream().map(amount).reduce(BigDecimal.ZERO, BigDecimal::add);
    }

    private List<JsonNode> rows(HistoryStore.Kind kind, String id) {
        return history.page(kind, id, 0, 10_000).map(HistoryStore.Item::json).items();
    }
}
