package dev.isobar.cli.testing;

import dev.isobar.api.strategies.StrategyCatalog;
import dev.isobar.core.BadInputException;
import dev.isobar.host.CompiledStrategy;
import dev.isobar.host.StrategyFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The strategies that the tests of one run name, each compiled once. */
final class TestedStrategies {
    private final StrategyCatalog catalog;
    private final String user;
    private final Map<String, CompiledStrategy> compiled = new HashMap<>();

    TestedStrategies(StrategyCatalog catalog, String user) {
        this.catalog = catalog;
        this.user = user;
    }

    /** {@code name} is an id, or a path from the test's folder that stays under the test's root. */
    CompiledStrategy named(String name, StrategyFile test) {
        if (!name.matches("(?s)\\.\\.?|.*[/\\\\].*|.*\\.m?[tj]s")) {
            return compiled.computeIfAbsent(name, _ -> catalog.compileById(name, user));
        }
        return compiled.computeIfAbsent(locate(name, test).toString(), path -> catalog.compile(path, user));
    }

    private Path locate(String name, StrategyFile test) {
        try {
            Path path = test.path().resolveSibling(name).normalize();
            // As in an import, x.js may stand for x.ts.
            Path typed = Path.of(path.toString().replaceFirst("\\.js$", ".ts"));
            List.of(path, typed).forEach(catalog::noteLookFor);
            Path found = Files.exists(path) || !Files.exists(typed) ? path : typed;
            if (!found.startsWith(test.root())
                    || (Files.exists(found) && !found.toRealPath().startsWith(test.root()))) {
                throw new BadInputException(name + " is outside the test's root folder, " + test.root()
                        + ". Put a tsconfig.json in the folder that holds both");
            } else if (!Files.exists(found)) {
                throw new BadInputException("There is no strategy file " + TestFiles.shown(found) + ". The path " + name
                        + " is taken from the test's own folder");
            }
            return found;
        } catch (IOException | InvalidPathException e) {
            throw new BadInputException("Cannot read " + name + ". Check the path and its permissions", e);
        }
    }
}
