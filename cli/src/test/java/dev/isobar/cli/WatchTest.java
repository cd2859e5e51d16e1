package dev.isobar.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WatchTest {
    private static final String STRATEGY = """
            import { word } from "./lib/word.ts";
            export function onInit(): void {
              ops.declareManifest({ feeds: ["book"] });
              console.log("says", word satisfies string);
            }
            export function onTick(): void {}
            """;

    @TempDir
    Path folder;

    /** A command that runs until it is closed. Its two streams go into one text. */
    private static final class Watching implements AutoCloseable {
        private final StringWriter printed = new StringWriter();
        private final Thread thread;
        private int charsSeen;

        Watching(Object... arguments) {
            String[] words = Stream.concat(Stream.of(arguments), Stream.of("--watch"))
                    .map(Object::toString)
                    .toArray(String[]::new);
            thread = Thread.ofPlatform()
                    .start(() -> Main.run(new PrintWriter(printed), new PrintWriter(printed), words));
        }

        /** What was printed up to the next line that begins with "Watching". */
        String nextResult() {
            int end = await().atMost(Duration.ofMinutes(2))
                    .until(() -> printed.getBuffer().indexOf("\nWatching", charsSeen), at -> at >= 0);
            String result = printed.getBuffer().substring(charsSeen, end);
            charsSeen = end + 1;
            return result;
        }

        @Override
        public void close() {
            thread.interrupt();
            await().atMost(Duration.ofMinutes(1)).until(() -> !thread.isAlive());
        }
    }

    /** As many editors do, by renaming a new file over the old. */
    private Path save(String path, String text) throws IOException {
        Path file = folder.resolve(path);
        Files.createDirectories(file.getParent());
        return Files.move(Files.writeString(folder.resolve("draft"), text), file, StandardCopyOption.ATOMIC_MOVE);
    }

    @Test
    void aCheckedBacktestFollowsEveryImportAndOutlivesEveryKindOfMistake() throws IOException {
        Path data = Path.of("../api/src/test/resources/two-marks.jsonl");
        try (Watching watching = new Watching("backtest", folder.resolve("main.ts"), data, "--check")) {
            assertThat(watching.nextResult()).contains("There is no strategy file");
            save("main.ts", STRATEGY);
            assertThat(watching.nextResult()).contains("main.ts changed.", "there is no module lib/word.ts");
            save("lib/word.ts", "export const word = ;");
            assertThat(watching.nextResult()).contains("lib/word.ts:1:", "Syntax error");
            save("lib/word.ts", "export const word = 1;");
            assertThat(watching.nextResult()).contains("main.ts:4:", "TS1360");
            save("lib/word.ts", "export const word: string = JSON.parse('{');");
            assertThat(watching.nextResult()).contains("SyntaxError", "lib/word.ts:1:");
            save("lib/word.ts", "export { word } from 'words';");
            assertThat(watching.nextResult()).contains("npm install words");

            save("installing/words/index.js", "exports.word = 'one';");
            save("installing/words/index.d.ts", "export const word: string;");
            Files.move(folder.resolve("installing"), folder.resolve("node_modules"));
            assertThat(watching.nextResult()).contains("says one").doesNotContain("error");
            save("node_modules/words/index.js", "exports.word = 'two';");
            assertThat(watching.nextResult()).contains("says two");
            save("node_modules/words/index.d.ts", "export const word: number;");
            assertThat(watching.nextResult()).contains("TS1360");
        }
    }

    @Test
    void aCheckFollowsTheCompilerOptions() throws IOException {
        Path main = save("main.ts", "export const same = (x) => x;");
        try (Watching watching = new Watching("check", main)) {
            assertThat(watching.nextResult()).contains("TS7006");
            save("tsconfig.json", "{ \"compilerOptions\": { \"strict\": false } }");
            assertThat(watching.nextResult()).contains("tsconfig.json changed.", "No errors.");
        }
    }

    @Test
    void anIdFollowsItsNewestVersion() throws IOException {
        try (Watching watching = new Watching("check", "mine", "--data", folder)) {
            assertThat(watching.nextResult()).contains("Unknown strategy");
            save("shared/strategies/mine/v1.ts", "export const one = ;");
            assertThat(watching.nextResult()).contains("mine/v1.ts:1:");
            save("shared/strategies/mine/v2.ts", "export const two = ;");
            assertThat(watching.nextResult()).contains("mine/v2.ts:1:");
        }
    }

    @Test
    void testsFollowTheirStrategyAndNewTestFiles() throws IOException {
        String test = """
                import { assertEquals, scenario, test } from "#test";
                test("%s", () => assertEquals(scenario("./main.ts").logs().join().includes("says one"), true));""";
        try (Watching watching = new Watching("test", folder)) {
            assertThat(watching.nextResult()).contains("No tests found");
            save("first.test.ts", test.formatted("first"));
            assertThat(watching.nextResult()).contains("1 failed");
            save("lib/word.ts", "export const word = 'one';");
            save("main.ts", STRATEGY);
            assertThat(watching.nextResult()).contains("1 passed");
            save("lib/word.ts", "export const word = 'two';");
            assertThat(watching.nextResult()).contains("1 failed");
            save("second.test.ts", test.formatted("second"));
            assertThat(watching.nextResult()).contains("2 failed");
        }
    }
}
