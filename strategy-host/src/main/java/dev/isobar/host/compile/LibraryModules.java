package dev.isobar.host.compile;

import static java.util.Objects.requireNonNull;

import dev.isobar.host.compile.Esbuild.Contents;
import dev.isobar.host.compile.Esbuild.Name;
import dev.isobar.host.compile.SourceTree.Refusal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * What esbuild is given in one build: the strategy's own modules as they were linked, and the files of libraries. Every
 * file is read here first, so one that is outside the root or past a limit never gets into the code.
 */
final class LibraryModules implements Esbuild.Modules {
    /** The namespace of the strategy's own modules. */
    static final String OWN = "strategy";

    private static final String FILE = "file";
    private static final Pattern URL = Pattern.compile("(?i)(//|(https?|data|file):).*", Pattern.DOTALL);
    private static final Pattern ENDING = Pattern.compile("\\.([^./]+)$");

    /** The last such comment counts, and esbuild would follow a library's own to any file on the machine. */
    private static final byte[] NO_SOURCE_MAP = "\n//# sourceMappingURL=about:blank\n".getBytes(StandardCharsets.UTF_8);

    private final List<CompiledModule> own;
    private final Map<String, CompiledModule> ownByPath;
    private final SourceFolder folder;
    private final Project project;
    private final LibraryBundler.Settings limits;
    private final Set<String> notedFolders = new HashSet<>();
    private int files;
    private long bytes;

    LibraryModules(List<CompiledModule> own, SourceFolder folder, Project project, LibraryBundler.Settings limits) {
        this.own = own;
        this.ownByPath = own.stream().collect(Collectors.toMap(CompiledModule::path, module -> module));
        this.folder = folder;
        this.project = project;
        this.limits = limits;
    }

    @Override
    public Optional<Name> resolve(String specifier, Name importer) {
        boolean inLibrary =
                importer.namespace().equals(FILE) && !importer.path().isEmpty();
        Matcher linked = CompiledModule.RUNTIME_NAME.matcher(specifier);
        int index = linked.matches() ? Integer.parseInt(linked.group(1)) : own.size();
        if (!inLibrary && index < own.size() && own.get(index).code() != null) {
            return Optional.of(new Name(OWN, own.get(index).path()));
        }
        if (!inLibrary && specifier.startsWith("/")) {
            return Optional.of(file(specifier.substring(1), specifier));
        }
        if (URL.matcher(specifier).matches()) {
            throw new Refusal("Cannot import \"" + specifier + "\": no URL can be imported");
        }
        String from = inLibrary ? folder.pathOf(Path.of(importer.path())) : importer.path();
        Optional<String> mapped = project.importMap().apply(specifier, from);
        if (mapped.isPresent()) {
            return Optional.of(
                    file(new Resolver(folder, project).existing(mapped.get()).path(), specifier));
        }
        // Looked up for the sake of those who watch: a package that is installed nearer changes the result.
        var _ = Packages.installed(folder, specifier, from);
        return Optional.empty();
    }

    /** A file that the strategy imports itself is one module, however a library comes to it. */
    private Name file(String path, String specifier) {
        CompiledModule module = ownByPath.get(path);
        return module != null && module.code() != null
                ? new Name(OWN, path)
                : new Name(
                        FILE,
                        folder.locate(path)
                                .orElseThrow(() ->
                                        new Refusal("Cannot import \"" + specifier + "\": there is no file " + path))
                                .toString());
    }

    @Override
    public Optional<Contents> load(Name name) {
        if (name.namespace().equals(OWN)) {
            CompiledModule module = requireNonNull(ownByPath.get(name.path()));
            // Without an export, esbuild would take a file that mentions "module" for CommonJS.
            String code =
                    Bundle.of(requireNonNull(module.code()), List.of(module)).codeWithInlineMap() + "export {};\n";
            return Optional.of(new Contents(
                    code.getBytes(StandardCharsets.UTF_8),
                    "js",
                    folder.root().resolve(Resolver.folderOf(name.path()))));
        }
        if (!name.namespace().equals(FILE) || !Files.isRegularFile(Path.of(name.path()))) {
            // A module that a package.json switches off for browsers. esbuild makes it empty.
            return Optional.empty();
        }
        Path file = Path.of(name.path());
        try {
            String path = folder.pathOf(file);
            String loader = loaderOf(path);
            noteManifests(path);
            byte[] text = counted(folder.bytes(path).orElseThrow(() -> new Refusal("it is not a file")));
            boolean namesAMap = !loader.equals("json")
                    && new String(text, StandardCharsets.ISO_8859_1).contains("sourceMappingURL=");
            // Only esbuild knows whether a package.json switches this file off, so it gets the last word where it can.
            return namesAMap
                    ? Optional.of(new Contents(withoutSourceMap(text), loader, requireNonNull(file.getParent())))
                    : Optional.empty();
        } catch (Refusal e) {
            throw new Refusal("Cannot import " + file.getFileName() + ": " + e.getMessage());
        }
    }

    private static String loaderOf(String path) {
        Matcher ending = ENDING.matcher(path);
        return switch (ending.find() ? ending.group(1) : "js") {
            case "js", "mjs", "cjs" -> "js";
            case "ts", "mts", "cts" -> "ts";
            case "json" -> "json";
            case "node", "wasm" -> throw new Refusal("the sandbox runs no native code or WebAssembly");
            default -> throw new Refusal("it is not JavaScript, TypeScript or JSON");
        };
    }

    /** esbuild's resolver reads these itself, and a change to one may lead it to another file. */
    private void noteManifests(String path) {
        Packages.foldersAround(path)
                .filter(notedFolders::add)
                .forEach(at -> folder.onLook().accept(folder.root().resolve(at + "package.json")));
    }

    private byte[] counted(byte[] text) {
        files++;
        bytes += text.length;
        if (files > limits.files()) {
            throw new Refusal(
                    "the libraries have over " + limits.files() + " files (isobar.strategies.compiler.library-files)");
        }
        if (bytes > limits.bytes()) {
            throw new Refusal(
                    "the libraries have over " + limits.bytes() + " bytes (isobar.strategies.compiler.library-size)");
        }
        return text;
    }

    private static byte[] withoutSourceMap(byte[] text) {
        byte[] longer = Arrays.copyOf(text, text.length + NO_SOURCE_MAP.length);
        System.arraycopy(NO_SOURCE_MAP, 0, longer, text.length, NO_SOURCE_MAP.length);
        return longer;
    }
}
