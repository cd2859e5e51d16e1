package dev.isobar.host.compile;

import dev.isobar.host.compile.SourceTree.Refusal;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the file that an import names. Paths that start with {@code #} are Isobar's own modules. */
final class Resolver {
    private static final Pattern SCHEME = Pattern.compile("^[a-zA-Z][a-zA-Z0-9+.-]*:");
    private static final Pattern MODULE = Pattern.compile(".*\\.(m?ts|m?js|json)");
    private static final List<String> ENDINGS = List.of(".ts", ".js", ".d.ts", "/index.ts", "/index.js");

    sealed interface Target {}

    record Found(String path, String text) implements Target {}

    /** An npm package, by its folder. Which of its files is meant is for esbuild and TypeScript to say. */
    record Installed(String folder) implements Target {}

    private final SourceTree tree;
    private final Project project;

    Resolver(SourceTree tree, Project project) {
        this.tree = tree;
        this.project = project;
    }

    Target resolve(String specifier, String importer) {
        Optional<String> mapped = project.importMap().apply(specifier, importer);
        if (mapped.isPresent()) {
            return existing(mapped.get());
        }
        if (specifier.startsWith("node:")) {
            throw Packages.missing(specifier, tree);
        }
        if (specifier.startsWith("npm:")) {
            throw new Refusal("install the package with npm, and import it by its name alone");
        }
        if (SCHEME.matcher(specifier).find()) {
            throw new Refusal("only files under the strategy's root folder can be imported, and no URL");
        }
        if (isRelative(specifier) || specifier.startsWith("/")) {
            return existing(join(folderOf(importer), specifier));
        }
        Optional<Found> standard = specifier.startsWith("#") && !isOwnTestModule(specifier, importer)
                ? find(join("", specifier))
                : Optional.empty();
        return standard.or(() -> project.paths().apply(specifier, importer).flatMap(this::find))
                .map(Target.class::cast)
                .or(() -> tree instanceof SourceFolder root && !Packages.isNameOfBuiltIn(specifier)
                        ? Packages.installed(root, specifier, importer).map(Installed::new)
                        : Optional.empty())
                .orElseThrow(() -> specifier.startsWith("#")
                        ? new Refusal("Isobar has no such module; docs/strategies.md lists them")
                        : Packages.missing(specifier, tree));
    }

    /** Release 0.1.0 had no {@code #test}, so a strategy's paths may give that name to a file of its own. */
    private boolean isOwnTestModule(String specifier, String importer) {
        return specifier.matches("#test(/.*)?")
                && project.paths()
                        .apply(specifier, importer)
                        .flatMap(this::find)
                        .filter(file -> !isCopyOfTestModule(file))
                        .isPresent();
    }

    /** Paths may also lead an editor to a copy of Isobar's, which can be older than the runner. */
    private boolean isCopyOfTestModule(Found file) {
        return read(folderOf(file.path()) + "runner.ts")
                .filter(runner -> runner.text().contains("isobar.test"))
                .isPresent();
    }

    /** Such a file is bundled and not linked, and counts towards no limit of the strategy's own. */
    boolean isLibrary(Found file) {
        return tree instanceof SourceFolder && Packages.holds(file.path());
    }

    Found existing(String path) {
        return find(path)
                .orElseThrow(() -> new Refusal("there is no module " + path + " under the strategy's root folder"));
    }

    /** As TypeScript does, {@code x.js} may stand for {@code x.ts}, and an ending may be left out. */
    Optional<Found> find(String path) {
        Stream<String> candidates = MODULE.matcher(path).matches()
                ? Stream.of(path, path.replaceFirst("js$", "ts"), path.replaceFirst("\\.js$", ".d.ts"))
                        .distinct()
                : ENDINGS.stream().map(ending -> path + ending);
        return candidates.map(this::read).flatMap(Optional::stream).findFirst();
    }

    Optional<Found> read(String path) {
        Optional<String> text =
                path.startsWith("#") ? SourceText.resource("std/" + path.substring(1)) : tree.read(path);
        return text.map(found -> new Found(path, found));
    }

    static boolean isRelative(String specifier) {
        return specifier.startsWith("./")
                || specifier.startsWith("../")
                || specifier.equals(".")
                || specifier.equals("..");
    }

    /** Empty for the root; otherwise with a trailing slash. */
    static String folderOf(String path) {
        return path.substring(0, path.lastIndexOf('/') + 1);
    }

    /** A leading slash means the strategy's root. A trailing slash is kept. */
    static String join(String folder, String relative) {
        if (relative.contains("\\") || SCHEME.matcher(relative).find()) {
            throw new Refusal("write a relative path, with forward slashes");
        }
        Deque<String> parts = new ArrayDeque<>();
        for (String part : (relative.startsWith("/") ? relative : folder + relative).split("/", -1)) {
            if (part.equals("..")) {
                if (parts.pollLast() == null) {
                    throw new Refusal("it is outside the strategy's root folder");
                }
            } else if (!part.isEmpty() && !part.equals(".")) {
                parts.addLast(part);
            }
        }
        return String.join("/", parts) + (relative.endsWith("/") && !parts.isEmpty() ? "/" : "");
    }
}
