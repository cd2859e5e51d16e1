package dev.isobar.host.compile;

import dev.isobar.host.compile.SourceTree.Refusal;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Where npm packages are installed, and what to tell a user who imports one that is not. */
final class Packages {
    private static final Pattern NAME = Pattern.compile("((?:@[^/\\\\]+/)?[^/\\\\@.#][^/\\\\]*)(?:/.*)?");
    private static final Set<String> BUILT_INTO_NODE = Set.of(
            ("assert async_hooks buffer child_process cluster console constants crypto dgram diagnostics_channel dns"
                            + " domain events fs http http2 https inspector module net os path perf_hooks process punycode"
                            + " querystring readline repl stream string_decoder sys timers tls trace_events tty url util v8 vm"
                            + " wasi worker_threads zlib")
                    .split(" "));

    private Packages() {}

    /** Whether a path from the root is that of a library's file. */
    static boolean holds(String path) {
        return path.startsWith("node_modules/") || path.contains("/node_modules/");
    }

    /** {@code zod} for {@code zod/mini}. Empty for a path or a URL. */
    static Optional<String> nameIn(String specifier) {
        Matcher name = NAME.matcher(specifier);
        return name.matches() && !specifier.contains(":") ? Optional.of(name.group(1)) : Optional.empty();
    }

    static boolean isBuiltIntoNode(String specifier) {
        return specifier.startsWith("node:")
                || nameIn(specifier).filter(BUILT_INTO_NODE::contains).isPresent();
    }

    /** As in Node, a built-in's own name never means a package. npm has empty ones under several such names. */
    static boolean isNameOfBuiltIn(String specifier) {
        return BUILT_INTO_NODE.contains(specifier);
    }

    /** The package's folder in the {@code node_modules} nearest to the importer, looking no higher than the root. */
    static Optional<String> installed(SourceFolder root, String specifier, String importer) {
        return nameIn(specifier)
                .flatMap(name -> foldersAround(importer)
                        .map(folder -> folder + "node_modules/" + name)
                        .filter(candidate -> root.locate(candidate).isPresent()
                                || root.locate(candidate + ".js").isPresent())
                        .findFirst());
    }

    /** From a file's own folder up to the root, as {@link Resolver#folderOf} writes them. */
    static Stream<String> foldersAround(String path) {
        Stream<String> belowRoot = Stream.iterate(
                Resolver.folderOf(path),
                folder -> !folder.isEmpty(),
                folder -> Resolver.folderOf(folder.substring(0, folder.length() - 1)));
        return Stream.concat(belowRoot, Stream.of(""));
    }

    static Refusal missing(String specifier, SourceTree tree) {
        if (isBuiltIntoNode(specifier)) {
            return new Refusal(specifier + " is a built-in module of Node, and the sandbox has none of those");
        }
        if (!(tree instanceof SourceFolder folder)) {
            return new Refusal("uploaded sources have no node_modules. Upload what \"isobar bundle\" writes,"
                    + " or start a file's path with \"./\"");
        }
        return new Refusal(nameIn(specifier)
                        .map(name -> "no package " + name + " is installed. Run \"npm install " + name
                                + "\" in the strategy's root folder, " + folder.root()
                                + " (a tsconfig.json up to two folders above makes that one the root). ")
                        .orElse("that is not the name of a package. ")
                + "A file's path starts with \"./\"");
    }
}
