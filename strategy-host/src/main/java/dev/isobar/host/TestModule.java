package dev.isobar.host;

import dev.isobar.core.strategy.StrategyCrash;
import dev.isobar.host.compile.CompiledModule;
import java.util.List;
import java.util.stream.IntStream;

/** Keeps {@code #test} out of strategies, which have no test runner behind them. */
final class TestModule {
    private static final String FOLDER = "#test/";

    private TestModule() {}

    /** Throws {@link StrategyCrash} with the place of the import. Importing only its types is harmless. */
    static void refuseIn(CompiledStrategy strategy) {
        for (CompiledModule module : strategy.modules()) {
            module.imports().forEach((specifier, target) -> {
                if (target.startsWith(FOLDER) && !module.path().startsWith(FOLDER)) {
                    throw new StrategyCrash(
                            "A strategy cannot import \"%s\", as it does at %s:%d. Keep tests in a *.test.ts file, and run them with isobar test"
                                    .formatted(specifier, module.path(), lineOf(specifier, module)));
                }
            });
        }
    }

    private static int lineOf(String specifier, CompiledModule module) {
        List<String> lines = module.source().lines().toList();
        return 1
                + IntStream.range(0, lines.size())
                        .filter(line -> lines.get(line).replace('\'', '"').contains('"' + specifier + '"'))
                        .findFirst()
                        .orElse(0);
    }
}
