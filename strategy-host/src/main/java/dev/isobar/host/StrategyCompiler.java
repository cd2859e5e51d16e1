package dev.isobar.host;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.core.BadInputException;
import dev.isobar.host.compile.Bundle;
import dev.isobar.host.compile.Bundler;
import dev.isobar.host.compile.CompileException;
import dev.isobar.host.compile.CompiledModule;
import dev.isobar.host.compile.LibraryBundler;
import dev.isobar.host.compile.Linker;
import dev.isobar.host.compile.Project;
import dev.isobar.host.compile.SourceFolder;
import dev.isobar.host.compile.SourceTree;
import dev.isobar.host.compile.Transpiler;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Transpiles and links strategies, without checking types. Safe to share between threads; a call blocks while swc
 * works. A mistake in the sources is a {@link CompileException}, which is a {@link BadInputException}.
 */
public final class StrategyCompiler {
    private final HostSettings settings;
    private final Transpiler transpiler;

    private final LibraryBundler libraries;
    private final Consumer<Path> onLook;

    public StrategyCompiler(HostSettings settings, Path cacheDir) {
        this(settings, cacheDir, _ -> {});
    }

    /** {@code onLook} is told of each file that a result depends on, missing ones too, also if the compilation fails. */
    public StrategyCompiler(HostSettings settings, Path cacheDir, Consumer<Path> onLook) {
        this.onLook = onLook;
        this.libraries =
                new LibraryBundler(settings.libraries(), settings.sources().sourceBytes(), settings.transpileTimeout());
        this.settings = settings;
        this.transpiler = new Transpiler(cacheDir.resolve("transpiled"), settings.transpileTimeout());
    }

    public CompiledStrategy compile(StrategyFile file) {
        String entry = file.root().relativize(file.path()).toString().replace(File.separatorChar, '/');
        return compile(
                file.id(),
                entry,
                new SourceFolder(file.root(), settings.sources().sourceBytes(), onLook),
                null,
                null);
    }

    /** {@code sources} maps paths to text, and may include a tsconfig.json and an import_map.json. */
    public CompiledStrategy compile(String id, String entry, Map<String, String> sources) {
        return compile(id, entry, sources, null, null);
    }

    /** {@code compilerOptions} are laid over those of a tsconfig.json, and {@code importMap} replaces a file's. */
    public CompiledStrategy compile(
            String id,
            String entry,
            Map<String, String> sources,
            @Nullable JsonNode compilerOptions,
            @Nullable JsonNode importMap) {
        return compile(id, SourceTree.pathOf(entry), SourceTree.of(sources), compilerOptions, importMap);
    }

    /** For a process that will compile again and again, with pauses between. */
    public void keepWarm() {
        transpiler.keepWarm();
    }

    /** One ES module that behaves as the strategy does, and is a strategy itself. */
    public Bundle bundle(CompiledStrategy strategy) {
        return new Bundler(transpiler, strategy.modules()).bundle();
    }

    private CompiledStrategy compile(
            String id,
            String entry,
            SourceTree tree,
            @Nullable JsonNode compilerOptions,
            @Nullable JsonNode importMap) {
        Project project = Project.of(tree, entry, compilerOptions, importMap);
        Linker linker = new Linker(transpiler, tree, project, settings.sources());
        List<CompiledModule> modules = linker.link(entry);
        return tree instanceof SourceFolder folder
                ? new CompiledStrategy(
                        id,
                        project,
                        libraries.bundle(modules, folder, project),
                        linker.mayTakeTypesFromLibraries() ? folder.root() : null)
                : new CompiledStrategy(id, project, modules, null);
    }
}
