package dev.isobar.host.compile;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.host.compile.Esbuild.Mistake;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Joins a strategy that imports npm packages, and what it uses of them, into one module. esbuild finds the files by
 * Node's rules, turns CommonJS into ES modules, and drops what is not used, which each session would else run and keep.
 */
public final class LibraryBundler {
    /**
     * The settings for libraries under {@code isobar.strategies.compiler}.
     *
     * @param files the most files of libraries that one strategy may lead to, used or not
     * @param bytes the most that those may hold
     * @param esbuildProgram empty for the one that Isobar ships
     */
    public record Settings(int files, long bytes, String esbuildProgram) {}

    private static final int MAX_MISTAKES = 10;
    private static final Pattern UNRESOLVED = Pattern.compile("Could not resolve \"(.*)\"");
    private static final Pattern NO_EXPORT = Pattern.compile("No matching export in \"(.*)\" for import \"(.*)\"");
    /** In esbuild's helper: when a CommonJS module's default export is the whole module. */
    private static final String DEFAULT_IS_WHOLE = "isNodeMode || !mod || !mod.__esModule ?";

    /** Node has it so always, and TypeScript never if it is marked as compiled. This suits code written for either. */
    private static final String DEFAULT_IS_WHOLE_UNLESS_GIVEN =
            "isNodeMode || !mod || !mod.__esModule || !(\"default\" in mod) ?";

    private static final List<String> FLAGS = List.of(
            "--bundle",
            "--format=esm",
            "--outfile=strategy.js",
            "--sourcemap=external",
            "--sources-content=false",
            "--charset=utf8",
            "--tsconfig-raw={}",
            "--define:process.env.NODE_ENV=\"production\"",
            "--define:global=globalThis");

    /** Which of a package's builds to take. Those after the first are tried only if the mistakes suggest them. */
    private record Choice(List<String> flags, Pattern mends) {}

    private static final List<String> FIRST_CHOICE = List.of("--platform=neutral", "--main-fields=module,main");
    private static final List<Choice> OTHER_CHOICES = List.of(
            // Node ignores "module", and gives a CommonJS package a default export.
            new Choice(
                    List.of("--platform=neutral", "--main-fields=main,module"),
                    Pattern.compile(
                            "No matching export in \"(?!" + LibraryModules.OWN + ":).* for import \"default\"")),
            // A library that needs Node often has a build for browsers that does not.
            new Choice(List.of("--platform=browser"), UNRESOLVED),
            // A library may offer itself to Node alone, and yet need nothing of it.
            new Choice(List.of("--platform=neutral", "--main-fields=module,main", "--conditions=node"), UNRESOLVED));

    private final Esbuild esbuild;
    private final Settings limits;
    private final long maxOutputBytes;
    private final StampedCache<MappedCode> cache =
            new StampedCache<>(code -> code.text().length() + code.mappings().length());

    public LibraryBundler(Settings settings, long maxOutputBytes, Duration timeout) {
        this.esbuild = new Esbuild(settings.esbuildProgram(), timeout);
        this.limits = settings;
        this.maxOutputBytes = maxOutputBytes;
    }

    /** The same modules, with all the code in the entry's. Those that import no library are returned as they are. */
    public List<CompiledModule> bundle(List<CompiledModule> modules, SourceFolder folder, Project project) {
        Set<String> linked = modules.stream()
                .filter(module -> module.code() != null)
                .map(CompiledModule::path)
                .collect(Collectors.toSet());
        if (modules.stream()
                .allMatch(module -> linked.containsAll(module.imports().values()))) {
            return modules;
        }
        String key = Sha256.of(
                folder.root().toString(),
                HostJson.write(modules),
                project.importMap().toString());
        MappedCode whole = cache.get(key, folder.onLook()).orElseGet(() -> buildOnce(key, modules, folder, project));
        return modules.stream()
                .map(module -> module.code() == null
                        ? module
                        : module.withCode(module.equals(modules.getFirst()) ? whole : MappedCode.EMPTY))
                .toList();
    }

    /** One build at a time bounds the processes, and of many sessions that start together only the first builds. */
    private synchronized MappedCode buildOnce(
            String key, List<CompiledModule> modules, SourceFolder folder, Project project) {
        return cache.get(key, folder.onLook()).orElseGet(() -> {
            FileStamps read = new FileStamps();
            SourceFolder noting = new SourceFolder(
                    folder.root(), limits.bytes(), folder.onLook().andThen(read::note));
            noting.noteInstalls();
            MappedCode whole = build(modules, noting, project);
            cache.put(key, whole, read);
            return whole;
        });
    }

    private MappedCode build(List<CompiledModule> modules, SourceFolder folder, Project project) {
        Esbuild.Result result = run(FIRST_CHOICE, modules, folder, project);
        for (Choice choice : OTHER_CHOICES) {
            if (result.mistakes().stream()
                    .map(Mistake::text)
                    .anyMatch(choice.mends().asMatchPredicate())) {
                Esbuild.Result other = run(choice.flags(), modules, folder, project);
                result = other.mistakes().size() < result.mistakes().size() ? other : result;
            }
        }
        if (!result.mistakes().isEmpty()) {
            throw new CompileException(result.mistakes().stream()
                    .limit(MAX_MISTAKES)
                    .map(mistake -> diagnostic(mistake, modules, folder))
                    .toList());
        }
        if (result.code().getBytes(StandardCharsets.UTF_8).length > maxOutputBytes) {
            throw new CompileException(Diagnostic.about(
                    modules.getFirst().path(),
                    "With its libraries the strategy is over the source size limit of " + maxOutputBytes
                            + " bytes (isobar.strategies.compiler.source-size). Import only the names that it uses."));
        }
        JsonNode map = HostJson.read(result.sourceMap(), JsonNode.class);
        return new MappedCode(
                result.code().replace(DEFAULT_IS_WHOLE, DEFAULT_IS_WHOLE_UNLESS_GIVEN),
                map.path("mappings").asText(),
                map.path("sources")
                        .valueStream()
                        .map(source -> withoutNamespace(source.asText()))
                        .toList());
    }

    private Esbuild.Result run(
            List<String> platform, List<CompiledModule> modules, SourceFolder folder, Project project) {
        try {
            return esbuild.build(
                    CompiledModule.runtimeName(0),
                    Stream.concat(FLAGS.stream(), platform.stream()).toList(),
                    folder.root(),
                    new LibraryModules(modules, folder, project, limits));
        } catch (IOException e) {
            throw new CompileException(
                    Diagnostic.about(modules.getFirst().path(), "esbuild failed: " + e.getMessage() + "."));
        }
    }

    private static Diagnostic diagnostic(Mistake mistake, List<CompiledModule> modules, SourceFolder folder) {
        String file = withoutNamespace(mistake.file());
        if (file.isEmpty() || file.startsWith("../")) {
            return Diagnostic.about(
                    modules.getFirst().path(),
                    file.isEmpty() ? mistake.text() : "A library refers to a file outside the strategy's root folder.");
        }
        String message = messageOf(mistake, file, folder) + ".";
        return modules.stream()
                .filter(module -> mistake.file().equals(LibraryModules.OWN + ":" + module.path()))
                .findFirst()
                .map(module -> Diagnostic.inGenerated(
                        file,
                        module.source(),
                        requireNonNull(module.code()),
                        mistake.line() - 1,
                        mistake.column(),
                        message))
                .orElseGet(() ->
                        new Diagnostic(file, mistake.line(), mistake.column() + 1, 0, message, mistake.lineText()));
    }

    /** esbuild's own advice is about its options, which a user here cannot set. */
    private static String messageOf(Mistake mistake, String file, SourceFolder folder) {
        Matcher absent = NO_EXPORT.matcher(mistake.text());
        if (absent.matches()) {
            return withoutNamespace(absent.group(1))
                    + (absent.group(2).equals("default")
                            ? " has no default export. Import its names in braces, or all of them with \"import * as\""
                            : " has no export named \"%s\". If that is a type, mark it with \"type\""
                                    .formatted(absent.group(2)));
        }
        Matcher unresolved = UNRESOLVED.matcher(mistake.text());
        if (!unresolved.matches()) {
            return mistake.text();
        }
        String specifier = unresolved.group(1);
        boolean isMissing = Packages.isBuiltIntoNode(specifier)
                || (Packages.nameIn(specifier).isPresent()
                        && Packages.installed(folder, specifier, file).isEmpty());
        String cause = isMissing
                ? Packages.missing(specifier, folder).getMessage()
                : mistake.hint().contains("exported") || mistake.hint().contains("conditions")
                        ? "the \"exports\" in its package.json do not offer that path"
                        : "there is no such file. Check the name, or install the package again";
        return "Cannot import \"" + specifier + "\": " + cause;
    }

    private static String withoutNamespace(String name) {
        return name.replaceFirst("^" + LibraryModules.OWN + ":", "");
    }
}
