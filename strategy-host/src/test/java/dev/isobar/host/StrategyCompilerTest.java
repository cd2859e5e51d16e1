package dev.isobar.host;

import static dev.isobar.host.Fixtures.COMPILER;
import static dev.isobar.host.Fixtures.json;
import static dev.isobar.host.Fixtures.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.core.BadInputException;
import dev.isobar.host.compile.Bundle;
import dev.isobar.host.compile.CompiledModule;
import dev.isobar.host.compile.HostJson;
import dev.isobar.host.compile.SourceMap;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StrategyCompilerTest {
    private static final JsonNode MODULES_RESULT = json("""
            [{'name':'🌡️ main','count':1,'increment':10,'size':3,'rest':{'sides':4},'label':'plain','late':'awaited',
              'data':{'city':'Zürich'},'even':true,'lazy':'awaited'},
             ['Plain','count','even','increment','odds'],{'name':'counter'},'Plain',0.5]""");

    @TempDir
    Path folder;

    private static StubSession run(CompiledStrategy strategy) {
        return new StubSession().start(Fixtures.HOST.loader(strategy, 1), "{}");
    }

    private static CompiledStrategy compile(StrategyCompiler compiler, Path file) {
        return compiler.compile(Fixtures.LIBRARY.find(file.toString(), null));
    }

    @Test
    void aStoredStrategyRunsWithEveryKindOfModule() {
        CompiledStrategy compiled = Fixtures.compile("modules/main.ts");
        CompiledStrategy stored = CompiledStrategy.fromJson(compiled.toJson());

        assertThat(stored.sha256()).isEqualTo(compiled.sha256());
        try (var session = run(stored)) {
            assertThat(session.lastLogged()).isEqualTo(MODULES_RESULT);
            assertThatThrownBy(session::tick).hasMessageStartingWith("Error: from odd at lib/odd.ts:6:");
        }
        assertThatThrownBy(() -> CompiledStrategy.fromJson("{\"format\":3}")).hasMessageContaining("has format 3");
        assertThat(compiled.toJson()).startsWith("{\"format\":1,").doesNotContain("\"sources\"");
    }

    @Test
    void aStrategysOwnPathForTheNameOfTheTestModuleStillLeadsToItsFile() {
        String tsconfig = "{ \"compilerOptions\": { \"paths\": { \"#test\": [\"./src/test.ts\"] } } }";
        Map<String, String> sources = Map.of("a.ts", "import '#test';", "src/test.ts", "", "tsconfig.json", tsconfig);

        assertThat(COMPILER.compile("a", "a.ts", sources).modules())
                .extracting(CompiledModule::path)
                .containsExactly("a.ts", "src/test.ts");

        Map<String, String> withCopy = new HashMap<>(sources);
        withCopy.put("src/runner.ts", "Symbol.for('isobar.test');");
        assertThat(COMPILER.compile("a", "a.ts", withCopy).modules())
                .extracting(CompiledModule::path)
                .contains("#test/index.ts")
                .doesNotContain("src/test.ts");
    }

    @Test
    void aBundleBehavesAsItsSourcesDoAndMapsBackToThem() {
        Bundle bundle = COMPILER.bundle(Fixtures.compile("modules/main.ts"));
        try (var session = run(COMPILER.compile("bundled", "bundle.js", Map.of("bundle.js", bundle.code())))) {
            assertThat(session.lastLogged()).isEqualTo(MODULES_RESULT);
        }

        JsonNode map = HostJson.read(bundle.sourceMap(), JsonNode.class);
        List<String> lines = bundle.code().lines().toList();
        int line = IntStream.range(0, lines.size())
                .filter(at -> lines.get(at).contains("from odd"))
                .findFirst()
                .orElseThrow();
        var origin = SourceMap.decode(map.path("mappings").asText())
                .find(line, lines.get(line).indexOf("new"));
        assertThat(List.of(
                        map.path("sources").path(origin.source()).asText(), origin.sourceLine(), origin.sourceColumn()))
                .isEqualTo(List.of("lib/odd.ts", 5, 8));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        import "../secret.ts";                  | outside the strategy's root
        import "./link.ts";                     | a link that leads outside
        import "./linked/secret.ts";            | a link that leads outside
        import "https://example.test/x.ts";     | no URL
        import "data:text/javascript,1";        | no URL
        import "node:fs";                       | node:fs is a built-in module of Node
        import "lodash";                        | Run "npm install lodash"
        import "#lib/../../../strategies.conf"; | outside the strategy's root
        import "#lib/none.js";                  | no such module
        export * from "./absent.ts";            | no module absent.ts
        export { b } from "./a.ts";             | no export named "b"
        """)
    void aBadImportIsRefusedAtItsLine(String statement, String reason) throws IOException {
        Path secret = write(folder.resolve("secret.ts"), "export {};");
        write(folder.resolve("root/a.ts"), "export const a = 1;");
        Files.createSymbolicLink(folder.resolve("root/link.ts"), secret);
        Files.createSymbolicLink(folder.resolve("root/linked"), folder);
        Path main = write(folder.resolve("root/main.ts"), "type Gone = 1;\n\n" + statement);

        assertThatThrownBy(() -> compile(COMPILER, main))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("main.ts:3:")
                .hasMessageContaining(reason);
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, true", "UTF-16LE, true", "UTF-16BE, true", "UTF-16LE, false"})
    void aFileSavedOnWindowsCompilesLikeACleanOne(Charset charset, boolean byteOrderMark) throws IOException {
        String source = "export const unit = `°C\n`;\n";
        Path saved = Files.writeString(
                folder.resolve("main.ts"), (byteOrderMark ? "\uFEFF" : "") + source.replace("\n", "\r\n"), charset);

        assertThat(compile(COMPILER, saved).sha256())
                .isEqualTo(COMPILER.compile("main", "/main.ts", Map.of("./main.ts", source))
                        .sha256());
    }

    @Test
    void aCodePageIsRefusedAtItsFirstOddByte() throws IOException {
        Path saved = Files.writeString(folder.resolve("main.ts"), "\n// °C\n", StandardCharsets.ISO_8859_1);
        assertThatThrownBy(() -> compile(COMPILER, saved))
                .hasMessageContainingAll("main.ts:2:4", "Save the file as UTF-8");
    }

    @Test
    void aDamagedCacheEntryIsRebuiltAndAnUnwritableCacheIsNoObstacle() throws IOException {
        Path main = write(folder.resolve("main.ts"), "export const answer: number = 42;");
        String sha256 =
                compile(new StrategyCompiler(Fixtures.SETTINGS, folder), main).sha256();
        Path entry = folder.resolve("transpiled").toFile().listFiles()[0].toPath();
        String sound = Files.readString(entry);
        Files.writeString(entry, sound.replace("= 42", "= 43"));

        assertThat(compile(new StrategyCompiler(Fixtures.SETTINGS, folder), main)
                        .sha256())
                .isEqualTo(sha256);
        assertThat(entry).hasContent(sound);
        assertThat(compile(new StrategyCompiler(Fixtures.SETTINGS, main.resolve("not-a-folder")), main)
                        .sha256())
                .isEqualTo(sha256);
    }

    @Test
    void sourceSizeAndModuleCountAreLimited() {
        Map<String, String> sources = Map.of("a.ts", "import './b.ts';", "b.ts", "import './c.ts';", "c.ts", "");
        assertThatThrownBy(() -> new StrategyCompiler(Fixtures.settings("compiler.modules = 2"), folder)
                        .compile("a", "a.ts", sources))
                .hasMessageContaining("module count limit of 2");
        assertThatThrownBy(() -> new StrategyCompiler(Fixtures.settings("compiler.source-size = 20"), folder)
                        .compile("a", "a.ts", sources))
                .hasMessageContaining("source size limit of 20");
    }

    @Test
    void theSearchForSettingsIsLimited() {
        String fiveTimes = "{ \"extends\": [\"./%1$s\", \"./%1$s\", \"./%1$s\", \"./%1$s\", \"./%1$s\"] }";
        Map<String, String> multiplying = Map.of(
                "a.ts",
                "",
                "tsconfig.json",
                fiveTimes.formatted("b"),
                "b.json",
                fiveTimes.formatted("c"),
                "c.json",
                "{}");
        assertThatThrownBy(() -> COMPILER.compile("a", "a.ts", multiplying))
                .hasMessageContaining("leads to over 16 files");
        assertThatThrownBy(() -> COMPILER.compile("a", "a/".repeat(511) + "a.ts", Map.of("a.ts", "")))
                .hasMessageEndingWith("A path may have at most 1024 characters.");
    }

    @Test
    void nestingThatOverflowsTheParserCostsOnlyThatFile() {
        StrategyCompiler compiler = new StrategyCompiler(Fixtures.settings("compiler.timeout = 15s"), folder);
        assertThatThrownBy(() -> compiler.compile(
                        "deep", "deep.ts", Map.of("deep.ts", "[".repeat(1_000_000) + "]".repeat(1_000_000))))
                .hasMessageContainingAll("deep.ts", "nested too deeply");
        assertThat(compiler.compile("next", "next.ts", Map.of("next.ts", "export {};"))
                        .modules())
                .hasSize(1);
    }

    @Test
    void readsATsconfigAndNamesWhatItIgnores() {
        CompiledStrategy compiled = COMPILER.compile(
                "main",
                "src/main.ts",
                Map.of(
                        "base.json", "{ \"compilerOptions\": { \"strict\": false, \"outDir\": \"out\" } }",
                        "tsconfig.json", """
                        { // As editors allow it.
                          "extends": "./base",
                          "compilerOptions": { "target": "es5", "lib": ["es2022", "dom"], "paths": { "@/*": ["./lib/*"] }, },
                        }""",
                        "import_map.json",
                                "{ \"imports\": { \"x\": \"./lib/wide.ts\" }, \"scopes\": { \"./lib/\": { \"x\": \"./lib/narrow.ts\" } } }",
                        "src/main.ts", "import '@/wide'; import 'x';",
                        "lib/wide.ts", "import 'x';",
                        "lib/narrow.ts", ""));

        assertThat(compiled.modules())
                .extracting(CompiledModule::path)
                .containsExactly("src/main.ts", "lib/wide.ts", "lib/narrow.ts");
        assertThat(json(compiled.compilerOptions())).isEqualTo(json("{'strict':false,'lib':['es2022']}"));
        assertThat(compiled.ignoredOptions()).containsExactly("lib", "outDir", "target");
        assertThatThrownBy(() -> COMPILER.compile("a", "a.ts", Map.of("a.ts", "", "tsconfig.json", "{\n  oops }")))
                .hasMessageStartingWith("tsconfig.json:2:");
    }
}
