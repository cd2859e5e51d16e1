package dev.isobar.api;

import com.typesafe.config.Config;
import dev.isobar.actors.Settings;
import dev.isobar.host.CompiledStrategy;
import dev.isobar.host.HostSettings;
import dev.isobar.host.StrategyCompiler;
import dev.isobar.host.StrategyLibrary;
import java.nio.file.Path;

/** Finds strategies by id or path, and compiles them. */
public final class StrategyCatalog {
    private final StrategyLibrary library;
    private final StrategyCompiler compiler;

    public StrategyCatalog(Config config, Path dataDir, Path cacheDir) {
        this.library = new StrategyLibrary(dataDir, Settings.home().resolve("strategies"));
        this.compiler = new StrategyCompiler(HostSettings.from(config), cacheDir);
    }

    /** For the API, whose callers must never name a path. */
    public CompiledStrategy compileById(String id, String user) {
        return compiler.compile(library.findById(id, user));
    }

    public CompiledStrategy compile(String idOrPath, String user) {
        return compiler.compile(library.find(idOrPath, user));
    }
}
