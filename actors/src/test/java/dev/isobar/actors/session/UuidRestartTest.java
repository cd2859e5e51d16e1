package dev.isobar.actors.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isobar.core.risk.Limits;
import dev.isobar.core.session.Input;
import dev.isobar.core.strategy.Signal;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UuidRestartTest {
    private DrivenSession session;

    @AfterEach
    void close() {
        session.close();
    }

    private static DrivenSession start(String config) {
        return DrivenSession.ofBrackets(DrivenSession.Mode.PAPER, Limits.NONE, "ids", config);
    }

    private List<String> ids(String places) {
        return session.logs().stream()
                .filter(line -> line.matches("(" + places + ") [-0-9a-f]{36}"))
                .map(line -> line.substring(line.indexOf(' ') + 1))
                .toList();
    }

    private void prompt(String place) {
        session.step(
                place.equals("tick")
                        ? session.bookOf(0, 40, 42)
                        : new Input.Signalled(new Signal("go", session.nowMs, "1")));
    }

    @Test
    void noRestartOrReloadRepeatsAnIdEvenIfTheClockStandsStill() {
        session = start("{}");

        for (int round = 0; round < 3; round++) {
            prompt("tick");
            prompt("signal");
            session.kill();
            prompt("tick");
            session.step(session.reloadOf("{}"));
        }

        assertThat(ids("tick")).as("a reload ticks too").hasSize(9);
        assertThat(ids("signal")).hasSize(3);
        assertThat(ids("restore")).hasSize(6);
        assertThat(ids("\\w+")).doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @ValueSource(strings = {"tick kill", "signal kill", "tick crash", "signal crash"})
    void aRepeatedCallbackGetsItsIdsAgainAndNothingElseDoes(String story) {
        String place = story.split(" ", -1)[0];
        session = start("{'waits': true}");
        prompt(place);
        session.pass(450).step(session.replyToFetch(true));
        List<String> first = ids(place);

        if (story.endsWith("kill")) {
            session.kill().step(session.bookOf(1, 40, 42));
        } else {
            session.step(session.replyToFetch(false)).step(new Input.Start());
        }
        session.pass(10_150).answerFetches();
        prompt(place);
        session.answerFetches();

        List<String> all = ids(place);
        assertThat(first).hasSize(2).doesNotHaveDuplicates();
        assertThat(all.subList(2, 4)).isEqualTo(first);
        assertThat(all.subList(2, all.size())).hasSizeGreaterThan(2).doesNotHaveDuplicates();
        assertThat(ids("top|init|restore|timer")).doesNotHaveDuplicates().doesNotContainAnyElementsOf(all);
    }

    /** A session's stored inputs replay only while these stay as they are. */
    @Test
    void theSameSeedAndInputsGiveTheSameIdsInEveryRelease() {
        session = start("{}");

        prompt("tick");

        assertThat(ids("top|tick"))
                .containsExactly("10e2e0e5-f13f-4085-bc2d-47fe3244162c", "985fd071-9ee8-483a-ab24-23956cfd7a80");
    }
}
