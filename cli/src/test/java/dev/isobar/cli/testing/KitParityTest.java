package dev.isobar.cli.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isobar.actors.Json;
import dev.isobar.actors.scenario.Scenario;
import dev.isobar.actors.scenario.ScenarioEvent;
import dev.isobar.actors.scenario.ScenarioSetup;
import dev.isobar.actors.settings.Settings;
import dev.isobar.cli.harness.Cli;
import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A member that is added to the Java kit must be added to {@code #test} too, and the other way round. */
class KitParityTest {
    private static List<String> members(Class<?> type, boolean statics, String... except) {
        return Stream.of(type.getDeclaredMethods())
                .filter(method -> Modifier.isPublic(method.getModifiers()))
                .filter(method -> Modifier.isStatic(method.getModifiers()) == statics)
                .map(Method::getName)
                .filter(name -> !List.of(except).contains(name))
                .distinct()
                .sorted()
                .toList();
    }

    @Test
    void theStepsViewsAndEventsAreTheSame(@TempDir Path folder) throws IOException {
        Path test = Files.writeString(folder.resolve("parity.test.ts"), """
                import * as kit from "#test";
                const methods = (owner: object) => Object.getOwnPropertyNames(owner)
                  .filter((name) => typeof Reflect.get(owner, name) === "function" && !/constructor|toJSON/.test(name))
                  .sort();
                kit.test("parity", () => {
                  kit.assertEquals(methods(kit.Scenario.prototype), %s);
                  kit.assertArrayIncludes(methods(kit), %s);
                  kit.assertEquals(methods(kit.ScenarioEvent.prototype), %s);
                  kit.assertEquals(methods(kit.ScenarioEvent), %s);
                });
                """.formatted(
                        Json.write(members(Scenario.class, false)),
                        Json.write(members(Scenario.class, true, "of")),
                        Json.write(members(ScenarioEvent.class, false)),
                        Json.write(members(ScenarioEvent.class, true))));

        assertThat(Cli.run("test", test).out()).contains("ok | 1 passed");
        assertThat(ScenarioMembers.BY_NAME).containsOnlyKeys(members(Scenario.class, false, "close"));
    }

    @Test
    void theOptionsAreTheMethodsOfTheSetup() throws IOException {
        String types = Files.readString(Settings.home().resolve("strategies/test/types.ts"));
        String declaration = types.split("interface ScenarioOptions ", -1)[1].split("\n}", -1)[0];
        List<String> setup = members(ScenarioSetup.class, false, "start");

        assertThat(ScenarioValues.OPTIONS).containsOnlyKeys(setup);
        assertThat(Pattern.compile("(?m)^  (\\w+)\\?:")
                        .matcher(declaration)
                        .results()
                        .map(field -> field.group(1)))
                .containsExactlyInAnyOrderElementsOf(setup);
    }
}
