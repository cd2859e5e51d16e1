package dev.isobar.actors.session;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.isobar.actors.SessionSpec;
import dev.isobar.actors.store.SessionStore;
import dev.isobar.core.BadInputException;
import dev.isobar.core.session.Program;
import dev.isobar.host.CompiledStrategy;
import dev.isobar.host.StrategyHost;
import dev.isobar.host.meta.ConfigField;

/** Compiled strategies by hash: kept in the store for every node, and in memory for all the sessions on this one. */
public final class Programs {
    private static final int MAX_CACHED = 256;

    private final SessionStore store;
    private final StrategyHost host;
    private final Cache<String, CompiledStrategy> cache =
            Caffeine.newBuilder().maximumSize(MAX_CACHED).build();

    public Programs(SessionStore store, StrategyHost host) {
        this.store = store;
        this.host = host;
    }

    /** Blocks. */
    public void put(CompiledStrategy compiled) {
        if (cache.getIfPresent(compiled.sha256()) == null) {
            store.putProgram(compiled.sha256(), compiled.toJson());
            cache.put(compiled.sha256(), compiled);
        }
    }

    /** For code that runs in this process only. */
    public void putInMemory(CompiledStrategy compiled) {
        cache.put(compiled.sha256(), compiled);
    }

    /** Blocks. */
    public Program load(SessionSpec.Code code, long seed) {
        CompiledStrategy compiled = cache.get(
                code.sha256(),
                sha256 -> CompiledStrategy.fromJson(store.program(sha256)
                        .orElseThrow(() -> new BadInputException(
                                "the code of " + code.strategy() + " is missing from the store"))));
        return new Program(code.sha256(), code.configJson(), host.loader(compiled, seed, ConfigField.Group.LIVE));
    }
}
