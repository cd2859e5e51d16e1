package dev.isobar.host;

import com.fasterxml.jackson.databind.JsonNode;
import com.typesafe.config.ConfigFactory;
import dev.isobar.host.compile.HostJson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** One host and one compiler for all tests, and the strategies under src/test/resources. */
final class Fixtures {
    static final Path HOME = Path.of(System.getProperty("isobar.home"));
    static final Path STRATEGIES = HOME.resolve("strategy-host/src/test/resources/strategies");
    static final Path CACHE = HOME.resolve("strategy-host/target/test-cache");

    /** Tests run interpreted, and often cold, so the processor limits are generous here. */
    static final HostSettings SETTINGS = settings("limits { cpu-per-callback = 30s, cpu-at-start = 30s }");

    static final StrategyLibrary LIBRARY = new StrategyLibrary(CACHE.resolve("no-data"), HOME.resolve("strategies"));
    static final StrategyCompiler COMPILER = new StrategyCompiler(SETTINGS, CACHE);
    static final StrategyHost HOST = new StrategyHost(SETTINGS);

    private Fixtures() {}

    static HostSettings settings(String hocon) {
        return HostSettings.from(ConfigFactory.parseString(hocon).atPath("isobar.strategies"));
    }

    static CompiledStrategy compile(String path) {
        return COMPILER.compile(LIBRARY.find(STRATEGIES.resolve(path).toString(), null));
    }

    /** Single quotes stand for double ones. */
    static JsonNode json(String text) {
        return HostJson.read(text.replace('\'', '"'), JsonNode.class);
    }

    static Path write(Path file, String text) throws IOException {
        Files.createDirectories(file.getParent());
        return Files.writeString(file, text);
    }
}
