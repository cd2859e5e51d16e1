package dev.isobar.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.isobar.core.BadInputException;
import dev.isobar.host.StrategyFile.Tier;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StrategyLibraryTest {
    private Path home;
    private StrategyLibrary library;

    @BeforeEach
    void writeStrategies(@TempDir Path temp) throws IOException {
        home = temp.toRealPath();
        for (String file : List.of(
                "built-in/registry/edge/v1.ts",
                "built-in/registry/edge/v2.ts",
                "built-in/registry/edge/v10.ts",
                "built-in/registry/arb/v1.ts",
                "data/shared/strategies/arb.ts",
                "data/shared/strategies/types.d.ts",
                "data/users/ann/strategies/arb/v3.js",
                "data/users/ann/strategies/mine.ts",
                "loose/one.ts",
                "project/tsconfig.json",
                "project/src/two.ts")) {
            Fixtures.write(home.resolve(file), "");
        }
        library = new StrategyLibrary(home.resolve("data"), home.resolve("built-in"));
    }

    @Test
    void theUsersOwnComesFirstThenTheSharedOne() {
        assertThat(library.findById("arb", "ann").tier()).isEqualTo(Tier.USER);
        assertThat(library.findById("arb", "bob").tier()).isEqualTo(Tier.SHARED);
        assertThat(library.list("ann")).extracting(StrategyFile::ref).containsExactly("arb@v3", "edge@v10", "mine@v1");
    }

    @Test
    void theHighestVersionWinsUnlessOneIsNamed() {
        assertThat(library.find("edge", null).version()).isEqualTo(10);
        assertThat(library.find("edge@v2", null))
                .isEqualTo(new StrategyFile(
                        "edge",
                        2,
                        Tier.BUILT_IN,
                        home.resolve("built-in/registry/edge/v2.ts"),
                        home.resolve("built-in")));
        assertThatThrownBy(() -> library.find("edge@v3", null)).hasMessageContaining("edge@v10, edge@v2, edge@v1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"mine", "../../users/ann/strategies/mine", "edge/v1.ts", "arb.ts", ""})
    void anIdIsNeverAPathOrAnotherUsersStrategy(String ref) {
        assertThatThrownBy(() -> library.findById(ref, "bob"))
                .isInstanceOf(BadInputException.class)
                .hasMessageEndingWith("arb, edge");
    }

    @Test
    void aUserNameIsNeverAPath() {
        assertThatThrownBy(() -> library.findById("mine", "../users/ann")).hasMessageContaining("not a user name");
    }

    @Test
    void aPathsRootIsTheFolderThatHoldsTheStrategy() {
        assertThat(Stream.of(
                                "loose/one.ts",
                                "built-in/registry/edge/v1.ts",
                                "built-in/registry/edge",
                                "data/users/ann/strategies/arb/v3.js",
                                "project/src/two.ts")
                        .map(path -> library.find(home.resolve(path).toString(), null)))
                .extracting(StrategyFile::ref, StrategyFile::root)
                .containsExactly(
                        tuple("one@v1", home.resolve("loose")),
                        tuple("edge@v1", home.resolve("built-in")),
                        tuple("edge@v10", home.resolve("built-in")),
                        tuple("arb@v3", home.resolve("data/users/ann/strategies")),
                        tuple("two@v1", home.resolve("project")));
        assertThatThrownBy(() -> library.find("absent.ts", null)).hasMessageContaining("no strategy file absent.ts");
    }
}
