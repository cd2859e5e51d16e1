package dev.isobar.actors.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isobar.core.risk.Limits;
import dev.isobar.core.session.Scheduled;
import dev.isobar.core.session.SessionEvent;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No request leaves these sessions: the test answers each, or does not. */
class AbortedFetchTest {
    private DrivenSession session;

    @AfterEach
    void close() {
        assertThat(session.all(SessionEvent.Crashed.class)).isEmpty();
        session.close();
    }

    private void start(String way, boolean buys) {
        session = DrivenSession.ofBrackets(
                DrivenSession.Mode.PAPER, Limits.NONE, "aborts", "{'way': '" + way + "', 'buys': " + buys + "}");
    }

    private DrivenSession tick() {
        return session.step(session.bookOf(0, 40, 42));
    }

    private List<String> outcomes() {
        return session.all(SessionEvent.Logged.class).stream()
                .filter(SessionEvent.Logged::fromStrategy)
                .map(SessionEvent.Logged::message)
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"timeout", "any", "timerBefore", "timerAfter"})
    void aFetchEndsOnTimeAndItsLateReplyIsDropped(String way) {
        start(way, false);

        tick().pass(4_999);
        assertThat(outcomes()).isEmpty();
        session.pass(1).answerFetches();

        assertThat(outcomes()).containsExactly(way.startsWith("timer") ? "AbortError" : "TimeoutError");
        assertThat(session.all(SessionEvent.FetchAborted.class)).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"timeout", "any", "timerBefore", "timerAfter", "timerBeforeAWait"})
    void aRepeatedCallbacksFetchHasItsWholeTimeAgain(String way) {
        start(way, true);
        tick().pass(300);
        session.nowMs += 20_000;

        session.kill();
        tick().pass(4_999).step(session.replyToFetch(true));

        assertThat(outcomes()).containsExactly("200");
        assertThat(session.logs()).anyMatch(line -> line.contains("is given again"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"timeout", "any"})
    void aQuickReplyLeavesNoTimer(String way) {
        start(way, false);
        long idleDueMs = session.engine.nextDueMs();

        tick().answerFetches();

        assertThat(outcomes()).containsExactly("200");
        assertThat(session.engine.nextDueMs()).isEqualTo(idleDueMs).isEqualTo(Scheduled.NEVER);
    }

    @Test
    void timeoutsThatAreStillListenedToDoNotCountAsTimers() {
        start("listened", false);

        for (int i = 0; i < 1_010; i++) {
            tick().answerFetches();
        }

        assertThat(outcomes()).hasSize(1_010).containsOnly("200");
    }

    @Test
    void aFetchThatIsAbortedInItsOwnStepNeverLeaves() {
        start("atOnce", false);

        tick();

        assertThat(outcomes()).hasSize(100).containsOnly("AbortError");
        assertThat(session.fetches).isEmpty();
    }

    @Test
    void abortedFetchesFreeTheirPlacesButAreBoundedUntilTheyHaveEnded() {
        start("newestOnly", false);

        for (int i = 0; i < 40; i++) {
            tick();
        }
        assertThat(session.fetches).hasSize(32);
        assertThat(outcomes().getLast()).contains("32 aborted fetches have yet to end");

        session.answerFetches();
        tick().answerFetches();
        assertThat(outcomes()).containsOnlyOnce("200").endsWith("200");
    }
}
