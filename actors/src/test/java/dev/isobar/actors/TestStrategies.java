package dev.isobar.actors;

import dev.isobar.actors.settings.Settings;
import java.nio.file.Path;

public final class TestStrategies {
    private TestStrategies() {}

    public static Path named(String name) {
        return Settings.home().resolve("actors/src/test/resources/strategies/" + name + ".ts");
    }
}
