package dev.isobar.api.strategies;

import com.typesafe.config.Config;
import dev.isobar.actors.settings.Settings;
import dev.isobar.core.BadInputException;
import dev.isobar.host.CompiledStrategy;
import dev.isobar.host.HostSettings;
import dev.isobar.host.StrategyCompiler;
import dev.isobar.host.StrategyFile;
import dev.isobar.host.StrategyLibrary;
import dev.isobar.host.TypeChecker;
import dev.isobar.host.compile.CompileException;
import dev.isobar.host.compile.Diagnostic;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds strategies by id or path, compiles them and checks their types. A user's tier is what they saved through the API, which is in the
 * store so that every node has it, and then their folder.
 */
public final class StrategyCatalog implements AutoCloseable {
    /** A strategy that a user can run. {@code file} is null for one that is saved in the store. */
    public record Listed(
            String id,
            int version,
            StrategyFile.Tier tier,
            @Nullable StrategyFile file) {}

    private final StrategyLibrary library;
    private final StrategyCompiler compiler;
    private final TypeChecker checker;
    private final Path cacheDir;
    private final Consumer<Path> onLook;
    private final Function<String, Map<String, String>> saved;

    /** {@code saved} gives a user's saved sources, by id. */
    public StrategyCatalog(
            Config config, Path dataDir, Path defaultCacheDir, Function<String, Map<String, String>> saved) {
        this(config, dataDir, defaultCacheDir, saved, _ -> {});
    }

    /** {@code onLook} is told of each file that a compilation or a check depends on. */
    public StrategyCatalog(
            Config config,
            Path dataDir,
            Path defaultCacheDir,
            Function<String, Map<String, String>> saved,
            Consumer<Path> onLook) {
        this.library = new StrategyLibrary(dataDir, Settings.home().resolve("strategies"));
        HostSettings settings = HostSettings.from(config);
        String chosen = config.getString("isobar.strategies.cache-dir");
        this.cacheDir = chosen.isBlank() ? defaultCacheDir : Path.of(chosen);
        this.compiler = new StrategyCompiler(settings, cacheDir, onLook);
        this.checker = new TypeChecker(settings, cacheDir, onLook);
        this.saved = saved;
        this.onLook = onLook;
    }

    public Path cacheDir() {
        return cacheDir;
    }

    public StrategyCompiler compiler() {
        return compiler;
    }

    /** For a file that a caller looks for itself, so that whoever watches learns when it appears. */
    public void noteLookFor(Path file) {
        onLook.accept(file);
    }

    /** Keeps the compilers loaded however long they are unused. */
    public void keepWarm() {
        compiler.keepWarm();
        checker.keepWarm();
    }

    /** Has TypeScript load while the strategy is transpiled. */
    public void expectCheck() {
        checker.warmUp();
    }

    /** Blocks. Throws {@link CompileException} for any diagnostic, and {@link TypeChecker.Busy}. */
    public CompiledStrategy requireTypes(CompiledStrategy compiled) {
        List<Diagnostic> diagnostics =
                checker.check(compiled).toCompletableFuture().join();
        if (!diagnostics.isEmpty()) {
            throw new CompileException(diagnostics);
        }
        return compiled;
    }

    /** For the API, whose callers must never name a path. */
    public CompiledStrategy compileById(String id, String user) {
        return compile(find(id, user), user);
    }

    /** For the command line. */
    public CompiledStrategy compile(String idOrPath, String user) {
        return compile(locate(idOrPath, user), user);
    }

    private CompiledStrategy compile(Listed found, String user) {
        return found.file() == null ? compileSaved(found.id(), saved.apply(user)) : compiler.compile(found.file());
    }

    /** For the command line. A path does not open the store. */
    public Listed locate(String idOrPath, String user) {
        boolean isPath = idOrPath.contains("/") || idOrPath.contains(".");
        Optional<Listed> inStore = isPath ? Optional.empty() : findSaved(idOrPath, user);
        return inStore.orElseGet(() -> inFolder(library.find(idOrPath, user)));
    }

    /** For the command line: the file that a name leads to now, if any. Does not open the store. */
    public Optional<StrategyFile> fileOf(String idOrPath, String user) {
        try {
            return Optional.of(library.find(idOrPath, user));
        } catch (BadInputException e) {
            return Optional.empty();
        }
    }

    /** For the command line: lets the API's callers run a file under this id, for as long as this process lasts. */
    public void share(String id, String idOrPath) {
        library.share(id, library.find(idOrPath, null));
    }

    /** Saved strategies can import one another, as {@code ./name.ts}. */
    public CompiledStrategy compileSaved(String id, Map<String, String> sourcesById) {
        return compiler.compile(
                id,
                id + ".ts",
                sourcesById.entrySet().stream()
                        .collect(Collectors.toMap(source -> source.getKey() + ".ts", Map.Entry::getValue)));
    }

    public Listed find(String ref, String user) {
        return findSaved(ref, user).orElseGet(() -> inFolder(library.findById(ref, user)));
    }

    /** A saved strategy has one version. */
    private Optional<Listed> findSaved(String ref, String user) {
        return Optional.of(ref.replaceFirst("@v1$", ""))
                .filter(saved.apply(user)::containsKey)
                .map(StrategyCatalog::inStore);
    }

    /** What each id resolves to for this user, by id. */
    public List<Listed> list(String user) {
        Map<String, Listed> byId = new TreeMap<>();
        library.list(user).forEach(file -> byId.put(file.id(), inFolder(file)));
        saved.apply(user).keySet().forEach(id -> byId.put(id, inStore(id)));
        return List.copyOf(byId.values());
    }

    private static Listed inStore(String id) {
        return new Listed(id, 1, StrategyFile.Tier.USER, null);
    }

    private static Listed inFolder(StrategyFile file) {
        return new Listed(file.id(), file.version(), file.tier(), file);
    }

    @Override
    public void close() {
        checker.close();
    }
}
