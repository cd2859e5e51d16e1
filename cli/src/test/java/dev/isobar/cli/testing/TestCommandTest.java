package dev.isobar.cli.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isobar.actors.settings.Settings;
import dev.isobar.api.strategies.StrategyCatalog;
import dev.isobar.cli.harness.Cli;
import dev.isobar.host.StrategyFile;
import dev.isobar.host.StrategyLibrary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

class TestCommandTest {
    private static final Path FIXTURES = Path.of("src/test/resources/dev/isobar/cli/testing");
    private static final String PASSES = "import { test } from \"#test\"; test(\"%s\", () => {});";

    private Path folder;

    @BeforeEach
    void makeFolder(@TempDir Path parent) throws IOException {
        folder = Files.createDirectory(parent.toRealPath().resolve("project"));
        Files.copy(FIXTURES.resolve("echo.ts"), folder.resolve("echo.ts"));
    }

    /** The fixtures have other names, so that a search of the checkout does not run those that fail. */
    private Path copyAsTest(String name) throws IOException {
        return Files.copy(FIXTURES.resolve(name + ".ts"), folder.resolve(name + ".test.ts"));
    }

    private Path write(String name, String text) throws IOException {
        Path file = folder.resolve(name);
        Files.createDirectories(file.getParent());
        return Files.writeString(file, text);
    }

    private static String passed(Cli run) {
        assertThat(run.exitCode()).as(run.out() + run.err()).isZero();
        return run.out();
    }

    @Test
    void everyVersionOfEveryBuiltInHasTestsThatPass() {
        Path builtIn = Settings.home().resolve("strategies");
        String out = passed(Cli.run("test", builtIn.resolve("registry")));

        assertThat(new StrategyLibrary(folder, builtIn).all(null))
                .isNotEmpty()
                .allSatisfy(strategy -> assertThat(out)
                        .containsPattern("running [1-9]\\d* tests from .*%s.v%d.test.ts"
                                .formatted(strategy.id(), strategy.version())));
        assertThat(out).doesNotContain("warning", "ignored");
    }

    @Test
    void initWritesTestsThatPassAndThatNoticeABrokenStrategy() throws IOException {
        List<String> styles = List.of("function", "portfolio", "class");
        for (String style : styles) {
            assertThat(Cli.run("init", folder.resolve(style), "--style", style).out())
                    .contains("isobar test " + folder.resolve(style + "/strategy.test.ts"));
        }
        assertThat(passed(Cli.run("test", folder))).contains("ok | 9 passed | 0 failed");

        for (String style : styles) {
            Path strategy = folder.resolve(style + "/strategy.ts");
            Files.writeString(strategy, Files.readString(strategy).replace("side: \"buy\"", "side: \"sell\""));
        }
        assertThat(Cli.run("test", folder).out()).contains("FAILED | 3 passed | 6 failed");
    }

    @Test
    void initGivesAUsersOwnStrategyNoTests() throws IOException {
        write("strategy.ts", "export {};");

        assertThat(Cli.run("init", folder).out()).doesNotContain("isobar test");
        assertThat(folder.resolve("strategy.test.ts")).doesNotExist();
    }

    @Test
    void everyStepViewAndAssertionWorks() throws IOException {
        copyAsTest("steps");
        copyAsTest("assertions");
        Files.copy(FIXTURES.resolve("imports-test.ts"), folder.resolve("imports-test.ts"));
        Path outside = Files.copy(FIXTURES.resolve("echo.ts"), folder.resolveSibling("outside.ts"));
        Files.createSymbolicLink(folder.resolve("link.ts"), outside);

        assertThat(passed(Cli.run("test", folder)))
                .contains("ok | 15 passed | 0 failed | 2 ignored")
                .containsOnlyOnce("warning: ./echo.ts crashed: RangeError: unlucky price");
    }

    @Test
    void eachFailureHasItsCauseAndItsLineAndStopsNoOtherTest() throws Exception {
        List<String> source = Files.readAllLines(copyAsTest("failures"));
        write("a-syntax.test.ts", "\nconst a = ( => 1;");
        write("a-throws.test.ts", "console.log('so far');\n\nthrow new RangeError('at the top');");
        Path xml = folder.resolve("reports/junit.xml");

        Cli run = Cli.run("test", folder, "--junit", xml);

        assertThat(run.exitCode()).isEqualTo(1);
        assertThat(run.out())
                .contains("FAILED | 1 passed | 19 failed")
                .contains("a-syntax.test.ts:2:13: Syntax error")
                .containsSubsequence("RangeError: at the top", "a-throws.test.ts:3:", "so far")
                .contains("""
                        -     "buy 10 YES of 20°C at 30: filled",
                        +     "buy 10 YES of 20°C at 31: filled",
                        """)
                .containsSubsequence("about to look { at: 1 }", "log of ./echo.ts", "info 20°C 26/28")
                .doesNotContain("never shown", "\u001b", ".java:", "dev.isobar");

        Element suites = DocumentBuilderFactory.newDefaultInstance()
                .newDocumentBuilder()
                .parse(xml.toFile())
                .getDocumentElement();
        assertThat(List.of(suites.getAttribute("tests"), suites.getAttribute("failures")))
                .containsExactly("20", "19");
        Map<String, String> failures = failuresByTest(suites);
        assertThat(failures.get("<a & \"b\"> ]]> \uFFFD\uFFFD\uFFFD 😀")).startsWith("Error: <&> ]]> \uFFFD\uFFFD");
        Map.ofEntries(
                        Map.entry("difference", "Values are not equal"),
                        Map.entry("long difference", "2499,\n-     2500,\n+     -1,\n"),
                        Map.entry("wrong bracket", "no bracket 22°C"),
                        Map.entry("after an await", "-     a: 1,\n+     a: 2,"),
                        Map.entry("no rejection", "Expected the function to reject"),
                        Map.entry("forgotten await", "Values are not equal"),
                        Map.entry("forgotten timer", "Values are not equal"),
                        Map.entry("failed step", "second leg: AssertionError"),
                        Map.entry("no error", "threw \"just text\""),
                        Map.entry("never settles", "never settled"),
                        Map.entry("waits for ever", "had not settled after"),
                        Map.entry("log flood", "Log volume limit"),
                        Map.entry("recursion", "call stack"),
                        Map.entry("hidden crash", "crashed: RangeError: unlucky price at echo.ts:"),
                        Map.entry("crash behind the cash", "unlucky price"),
                        Map.entry("later crash", "unlucky price"))
                .forEach((name, cause) -> assertThat(failures.get(name))
                        .as(name)
                        .contains(cause, "failures.test.ts:" + lineMarked(name, source) + ":"));
    }

    private static Map<String, String> failuresByTest(Element suites) {
        NodeList failures = suites.getElementsByTagName("failure");
        Map<String, String> byTest = new HashMap<>();
        for (int i = 0; i < failures.getLength(); i++) {
            byTest.put(
                    ((Element) failures.item(i).getParentNode()).getAttribute("name"),
                    failures.item(i).getTextContent());
        }
        return byTest;
    }

    private static int lineMarked(String name, List<String> source) {
        return IntStream.rangeClosed(1, source.size())
                .filter(line -> source.get(line - 1).endsWith("// " + name))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void aRunawayTestFailsAndTheNextOneRuns() throws IOException {
        Cli run = Cli.run("test", copyAsTest("runaways"), "--timeout", 2);

        assertThat(run.exitCode()).isEqualTo(1);
        assertThat(run.out())
                .containsSubsequence(
                        "follows ... ok",
                        "spins =>",
                        "time limit of 2 s (--timeout)",
                        "steps =>",
                        "time limit of 2 s (--timeout)",
                        "1 passed | 2 failed");
    }

    @Test
    void foldersAreSearchedButForLibrariesAndHiddenOnesAndANamedFileIsRun() throws IOException {
        write("b.test.ts", "import one from 'library'; if (one !== 1) throw one;" + PASSES.formatted("beta"));
        write("node_modules/library/index.js", "module.exports = 1;");
        write("node_modules/library/package.json", "{}");
        write("a/deep/a.test.ts", """
                import { scenario, test } from "#test";
                test("alpha", () => scenario("../../echo.ts"));
                """);
        write("node_modules/library/c.test.ts", PASSES.formatted("library"));
        write(".git/d.test.ts", PASSES.formatted("hidden"));
        Path named = write("checks.ts", PASSES.formatted("named"));
        Files.createSymbolicLink(folder.resolve("a/loop"), folder);

        assertThat(passed(Cli.run("test", folder, named, folder.resolve("b.test.ts"))))
                .containsSubsequence("alpha", "beta", "named", "3 passed");
        assertThat(passed(Cli.run("test", folder, "--filter", "/^b.t/"))).contains("1 passed", "1 filtered out");
        assertThat(Cli.run("test", folder, "--filter", "b.t").error(2)).contains("--filter matches none of the 2");
    }

    @Test
    void aRunThatProvesNothingNeverPasses() throws IOException {
        assertThat(Cli.run("test", folder).error(2)).contains("No tests found", "*.test.ts");
        assertThat(Cli.run("test", folder.resolve("gone")).error(2)).contains("There is no test file or folder");
        assertThat(Cli.run("test", write("notes.md", "")).error(2)).contains("notes.md is not a test file");

        Cli empty = Cli.run("test", write("empty.test.ts", ""));
        assertThat(empty.exitCode()).isEqualTo(2);
        assertThat(empty.err()).contains("No tests found");

        Path only = write("only.test.ts", PASSES.formatted("left out") + "test.only('chosen', () => {});");
        Cli narrowed = Cli.run("test", only);
        assertThat(narrowed.exitCode()).isEqualTo(1);
        assertThat(narrowed.out()).contains("chosen ... ok").doesNotContain("left out");
        assertThat(narrowed.err()).contains("test.only was used");

        assertThat(Cli.run("test", folder, "--junit", only).error(2)).contains("would replace");
        assertThat(only).content().contains("chosen");
    }

    @Test
    void aRunnerThatIsKeptSeesEachEdit() throws IOException {
        write("tests/a.test.ts", """
                import { assertEquals, scenario, test } from "#test";
                test("buys", () => assertEquals(scenario("../echo.ts").book("20°C", 26, 28).fills().length, 1));
                """);
        List<String> lines = new ArrayList<>();
        var plan =
                new TestRunner.Plan(List.of(folder.resolve("tests")), _ -> true, Duration.ofMinutes(1), null, "admin");
        try (var catalog = new StrategyCatalog(Settings.local(), folder, folder.resolve(".cache"), _ -> Map.of());
                var runner = new TestRunner(Settings.local(), catalog, lines::add, lines::add)) {
            assertThat(runner.run(plan)).as("%s", lines).isZero();

            write("echo.ts", Files.readString(folder.resolve("echo.ts")).replace("ask < 30", "ask < 20"));
            assertThat(runner.run(plan)).isEqualTo(1);
        }
    }

    @Test
    void aTestIsNotListedAsAStrategyButItsIdStillFindsIt() throws IOException {
        write("shared/strategies/edge.ts", "");
        write("shared/strategies/edge.test.ts", "");
        StrategyLibrary library = new StrategyLibrary(folder, folder);

        assertThat(library.list(null)).extracting(StrategyFile::id).containsExactly("edge");
        assertThat(library.findById("edge.test", null).path()).hasFileName("edge.test.ts");
    }

    @Test
    void theTypesAcceptTheContractsExampleAndRefuseAWrongArgument() throws IOException {
        Path file = write("typed.test.ts", """
                import { assertEquals, scenario, test } from "#test";

                test("buys once, even across a restart", () => {
                  const session = scenario("./strategy.ts", { cash: 100 });
                  session.book("20°C", 26, 28).processRestarts().book("20°C", 25, 27);
                  assertEquals(session.orders(), ["buy 10 YES of 20°C at 30: filled"]);
                  session.book("20°C", "26", 28);
                });
                """);

        assertThat(Cli.run("check", file).out())
                .startsWith("typed.test.ts:7:24: TS2345")
                .contains("1 error.");
    }
}
