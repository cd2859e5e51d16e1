package dev.isobar.feeds;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.ConfigFactory;
import dev.isobar.simulator.Day;
import dev.isobar.simulator.Simulator;
import dev.isobar.simulator.SyntheticDay;
import java.time.Duration;
import java.time.LocalDate;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;

/** A fresh simulator for each test, with a synthetic London day that is ready to list. */
public abstract class AgainstSimulator {
    protected static final Duration PATIENCE = Duration.ofSeconds(40);
    protected static final Day LONDON = SyntheticDay.generate("london", LocalDate.of(2026, 7, 14), 1);
    protected static ActorTestKit kit;
    protected Simulator simulator;

    @BeforeAll
    static void startSystem() {
        kit = ActorTestKit.create();
    }

    @AfterAll
    static void stopSystem() {
        kit.shutdownTestKit();
    }

    @BeforeEach
    void startSimulator() {
        simulator = Simulator.start(kit.system());
    }

    @AfterEach
    void stopSimulator() {
        simulator.close();
    }

    /** Settings that point at the simulator, with HOCON for {@code isobar.feeds} on top. */
    protected FeedSettings settings(String overrides) {
        return FeedSettings.from(
                ConfigFactory.parseString(overrides).atPath("isobar.feeds").withFallback(simulator.config()));
    }

    protected static <T> T result(CompletionStage<T> stage) {
        return stage.toCompletableFuture().join();
    }

    protected static Throwable failure(CompletionStage<?> stage) {
        Throwable failure = result(stage.handle((_, thrown) -> thrown));
        assertThat(failure).isNotNull();
        return failure instanceof CompletionException ? failure.getCause() : failure;
    }

    protected static void assertFails(CompletionStage<?> stage, boolean permanent, String... words) {
        assertThat(failure(stage))
                .hasMessageContainingAll(words)
                .isInstanceOfSatisfying(
                        FeedException.class, e -> assertThat(e.permanent()).isEqualTo(permanent));
    }
}
