package dev.isobar.host;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Needs {@code npm ci}, with the checkout as the strategy's root. */
@Tag("node")
class RealLibrariesTest {
    private static final JsonNode RESULTS = Fixtures.json("""
            {'zod':[10,'too_small'],'statistics':[3,{'m':2,'b':1}],'decimal':'0.3','indicators':[[1.5,3],[50]],
             'signals':6.25,'dates':['März',48],'lodash':[[[1,2],[3]],{'1':[1.5,1.2],'2':[2]},3]}""");

    private final CompiledStrategy strategy = Fixtures.COMPILER.compile(new StrategyFile(
            "libraries",
            1,
            StrategyFile.Tier.PATH,
            Fixtures.STRATEGIES.resolve("libraries.ts").normalize(),
            Fixtures.HOME.normalize()));

    private static StubSession start(CompiledStrategy strategy) {
        return new StubSession().start(Fixtures.HOST.loader(strategy, 1), "{}");
    }

    @Test
    void theyRunAndPassTheCheckAndSoDoesTheirBundle(@TempDir Path cache) {
        CompiledStrategy uploaded = Fixtures.COMPILER.compile(
                "up",
                "up.ts",
                Map.of("up.ts", Fixtures.COMPILER.bundle(strategy).code()));

        try (TypeChecker checker = new TypeChecker(Fixtures.SETTINGS, cache)) {
            for (CompiledStrategy each : List.of(strategy, uploaded)) {
                assertThat(checker.check(each).toCompletableFuture().join()).isEmpty();
                try (StubSession session = start(each)) {
                    assertThat(session.lastLogged()).isEqualTo(RESULTS);
                }
            }
        }
    }

    /** Parsed, the code takes some twenty times its length. */
    @Test
    void sessionsShareTheParsedCode() {
        List<StubSession> sessions = new ArrayList<>(List.of(start(strategy)));
        long before = liveHeapBytes();
        for (int more = 0; more < 20; more++) {
            sessions.add(start(strategy));
        }
        long bytesEach = (liveHeapBytes() - before) / 20;
        sessions.forEach(StubSession::close);

        assertThat(bytesEach)
                .isLessThan(2L * strategy.modules().getFirst().code().text().length());
    }

    private static long liveHeapBytes() {
        ManagementFactory.getMemoryMXBean().gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
}
