package dev.isobar.actors.session;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.actors.Json;
import dev.isobar.actors.session.DrivenSession.Death;
import dev.isobar.actors.session.DrivenSession.Mode;
import dev.isobar.core.risk.Limits;
import dev.isobar.core.session.Input;
import dev.isobar.core.session.SessionStatus;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** One generated strategy, put through a generated series of prices, kills, pauses and reloads. */
final class GeneratedCase implements AutoCloseable {
    static final int ROUNDS = 3;

    private static final int MISHAPS = 40;

    final boolean fx;
    final Mode mode;
    final Limits limits;
    final DrivenSession session;
    final ObjectNode plan = Json.object().put("rounds", ROUNDS);
    int kills;
    int killsInMidCallback;

    private final SplittableRandom random;

    GeneratedCase(long seed) {
        random = new SplittableRandom(seed);
        fx = random.nextBoolean();
        mode = random.nextBoolean() ? Mode.PAPER : Mode.LIVE;
        limits = random.nextBoolean()
                ? Limits.NONE
                : new Limits(
                        BigDecimal.valueOf(fx ? 4_020 : random.nextInt(5, 12)),
                        BigDecimal.valueOf(fx ? random.nextInt(2_100, 7_000) : random.nextInt(10, 60)),
                        random.nextInt(4) == 0 ? BigDecimal.valueOf(random.nextInt(1, 9)) : null,
                        random.nextInt(2, 9),
                        random.nextInt(4, 20));
        addSteps("tick", "take", "take", "rest", fx ? "close" : "split", "cancel", "timer");
        addSteps("fill", "take", "rest", "timer");
        addSteps("update", "timer");
        addSteps("timer", "take", "take");
        session = fx
                ? DrivenSession.ofCurrencies(mode, limits, "generated-fx", plan.toString())
                : DrivenSession.ofBrackets(mode, limits, "generated", plan.toString());
        session.hearsAtOnce = false;
        session.step(prices().toArray(Input[]::new));
    }

    /** A third of the callbacks are synchronous. A class may not fetch. */
    private void addSteps(String callback, String... trades) {
        List<String> choices = new ArrayList<>(List.of(trades));
        choices.add("throw");
        if (random.nextInt(3) > 0) {
            choices.addAll(List.of("yield", "sleep", fx ? "sleep" : "fetch"));
        }
        List<String> steps = new ArrayList<>();
        for (int left = random.nextInt(callback.equals("tick") ? 2 : 0, callback.equals("update") ? 2 : 6);
                left > 0;
                left--) {
            steps.add(choices.get(random.nextInt(choices.size())));
        }
        steps.add(random.nextInt(steps.size() + 1), "count");
        steps.forEach(plan.putArray(callback)::add);
    }

    long stepsOf(String callback, String step) {
        return plan.get(callback)
                .valueStream()
                .filter(each -> each.asText().equals(step))
                .count();
    }

    /** {@code audit} runs after every mishap. At the end the strategy is left in peace to finish its plan. */
    void play(Runnable audit) {
        for (int left = MISHAPS; left > 0; left--) {
            mishap();
            audit.run();
        }
        finish(audit);
    }

    private void mishap() {
        session.nowMs += random.nextInt(1, 200);
        Death death = random.nextInt(10) > 0
                ? Death.NONE
                : random.nextBoolean() ? Death.BEFORE_THE_COMMIT : Death.BEFORE_THE_SEND;
        if (death != Death.NONE) {
            kills++;
            killsInMidCallback += session.engine.state().toString().contains("toRepeat=[State") ? 1 : 0;
        }
        int kind = random.nextInt(20);
        if (kind < 4) {
            session.hearVenue(death);
        } else if (kind < 6) {
            session.pass(random.nextInt(1, 600)).step(death, List.of());
        } else if (kind < 9 && !session.fetches.isEmpty()) {
            session.step(death, List.of(session.replyToFetch(random.nextInt(4) > 0)));
        } else {
            session.step(death, kind < 16 ? pricesAndRestart() : List.of(command()));
        }
    }

    private List<Input> pricesAndRestart() {
        List<Input> inputs = new ArrayList<>(prices());
        inputs.add(new Input.Start());
        return inputs;
    }

    private List<Input> prices() {
        if (fx) {
            return List.of(
                    session.quoteOf("EUR_USD", random.nextInt(998, 1003) / 1000.0, true),
                    session.quoteOf("GBP_USD", 1, true));
        }
        int first = random.nextInt(2);
        int ask = random.nextInt(40, 45);
        return List.of(session.bookOf(first, ask - 2, ask), session.bookOf(1 - first, 41, 43), session.bookOf(2, 2, 4));
    }

    private Input command() {
        return switch (random.nextInt(8)) {
            case 0 -> new Input.Pause("asked");
            case 1, 2, 3 -> session.engine.isHalted() ? new Input.Halt(false) : new Input.Resume();
            case 4 -> new Input.Halt(random.nextBoolean());
            case 5 -> session.reloadOf(plan.deepCopy().put("broken", true).toString());
            default -> session.reloadOf(plan.toString());
        };
    }

    private void finish(Runnable audit) {
        session.hearsAtOnce = true;
        String calm = plan.deepCopy().put("calm", true).toString();
        int quietRounds = 0;
        for (int round = 0; round < 200 && quietRounds < 3; round++) {
            int eventsBefore = session.events.size();
            session.answerFetches().step(new Input.Halt(false), new Input.Resume());
            if (!session.config().equals(calm)) {
                session.step(session.reloadOf(calm));
            }
            session.step(pricesAndRestart().toArray(Input[]::new))
                    .answerFetches()
                    .pass(901);
            audit.run();
            boolean done = session.events.size() == eventsBefore
                    && session.engine.state().undelivered().isEmpty()
                    && session.engine.status() == SessionStatus.RUNNING
                    && session.state().get("ticks").asInt() == ROUNDS
                    && session.state().get("timers").asInt() == ROUNDS;
            quietRounds = done ? quietRounds + 1 : 0;
        }
        assertThat(quietRounds).as("the strategy finishes its plan").isEqualTo(3);
    }

    @Override
    public void close() {
        session.close();
    }
}
