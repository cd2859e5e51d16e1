package dev.isobar.host;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isobar.host.compile.Diagnostic;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

class WebTypesTest {
    private static final TypeChecker CHECKER = new TypeChecker(Fixtures.SETTINGS, Fixtures.CACHE);

    @AfterAll
    static void closeChecker() {
        CHECKER.close();
    }

    private static List<Diagnostic> check(String path) {
        return CHECKER.check(Fixtures.compile(path)).toCompletableFuture().join();
    }

    @Test
    void requestsSignalsAndCryptoAreTyped() {
        assertThat(check("web/typed.ts")).isEmpty();
    }

    @Test
    void aStrategyOfTheFirstReleaseMayDeclareItsOwn() {
        assertThat(check("web/own-globals.ts")).isEmpty();
    }
}
