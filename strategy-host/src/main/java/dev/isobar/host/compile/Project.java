package dev.isobar.host.compile;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.host.compile.SourceTree.Refusal;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What the {@code tsconfig.json} and the import map nearest to a strategy say. */
public final class Project {
    private static final List<String> CONFIG_FILES = List.of("tsconfig.json", "deno.json", "deno.jsonc");
    private static final List<String> MAP_FILES =
            List.of("import_map.json", "importmap.json", "deno.json", "deno.jsonc");

    /** A total, not a depth: files that each extend several others would multiply. */
    private static final int MAX_EXTENDS = 16;

    /** Options that bear on checking or on the meaning of the code. What is emitted, and how, is Isobar's choice. */
    private static final Pattern HONOURED = Pattern.compile("strict.*|noImplicit.*|noUnused.*|noUnchecked.*"
            + "|noFallthroughCasesInSwitch|noPropertyAccessFromIndexSignature|allowUnreachableCode|allowUnusedLabels"
            + "|exactOptionalPropertyTypes|useUnknownInCatchVariables|checkJs|erasableSyntaxOnly|noErrorTruncation"
            + "|experimentalDecorators|verbatimModuleSyntax");

    /** These cannot be changed either, but asking for what holds anyway deserves no warning. */
    private static final Set<String> AS_ISOBAR_HAS_THEM = Set.of(
            "noEmit=true",
            "target=es2024",
            "module=preserve",
            "moduleDetection=force",
            "allowImportingTsExtensions=true",
            "allowJs=true",
            "resolveJsonModule=true",
            "isolatedModules=true");

    private final ObjectNode options = HostJson.MAPPER.createObjectNode();
    private final Set<String> ignored = new TreeSet<>();
    private List<String> typeFiles = List.of();
    private ImportMap importMap = ImportMap.EMPTY;
    private ImportMap paths = ImportMap.EMPTY;
    private int extendsFollowed;

    private Project() {}

    /** {@code compilerOptions} are laid over those of the files, and {@code importMap} replaces theirs. */
    public static Project of(
            SourceTree tree, String entry, @Nullable JsonNode compilerOptions, @Nullable JsonNode importMap) {
        Project project = new Project();
        nearest(tree, entry, CONFIG_FILES).ifPresent(file -> project.readConfig(tree, file));
        if (compilerOptions != null) {
            project.addOptions("compilerOptions", compilerOptions);
        }
        project.importMap = importMap != null
                ? ImportMap.parse("importMap", importMap)
                : nearest(tree, entry, MAP_FILES)
                        .map(file -> ImportMap.parse(file, json(tree, file)))
                        .orElse(ImportMap.EMPTY);
        return project;
    }

    /** The options for the type checker, as JSON. */
    public String optionsJson() {
        return options.toString();
    }

    public List<String> ignoredOptions() {
        return List.copyOf(ignored);
    }

    boolean isOn(String option) {
        return options.path(option).asBoolean();
    }

    List<String> typeFiles() {
        return typeFiles;
    }

    ImportMap importMap() {
        return importMap;
    }

    ImportMap paths() {
        return paths;
    }

    private void readConfig(SourceTree tree, String file) {
        JsonNode config = json(tree, file);
        JsonNode bases = config.path("extends");
        for (JsonNode base : bases.isTextual() ? List.of(bases) : bases) {
            String name = base.asText().endsWith(".json") ? base.asText() : base.asText() + ".json";
            if (++extendsFollowed > MAX_EXTENDS) {
                throw new CompileException(Diagnostic.about(
                        file, "\"extends\" goes round in a circle, or leads to over " + MAX_EXTENDS + " files."));
            }
            try {
                readConfig(tree, Resolver.join(Resolver.folderOf(file), name));
            } catch (Refusal e) {
                ignored.add("extends");
            }
        }
        addOptions(file, config.path("compilerOptions"));
    }

    private void addOptions(String file, JsonNode given) {
        if (!given.isMissingNode() && !given.isObject()) {
            throw new CompileException(Diagnostic.about(file, "\"compilerOptions\" must be an object."));
        }
        String folder = Resolver.folderOf(file);
        for (var option : given.properties()) {
            String name = option.getKey();
            try {
                switch (name) {
                    case "baseUrl" -> {}
                    case "paths" ->
                        paths = ImportMap.ofPaths(
                                Resolver.join(folder, given.path("baseUrl").asText(".") + "/"), option.getValue());
                    case "lib" -> readLibs(option.getValue());
                    case "types" -> readTypes(folder, option.getValue());
                    default -> {
                        if (HONOURED.matcher(name).matches()) {
                            options.set(name, option.getValue());
                        } else if (!AS_ISOBAR_HAS_THEM.contains(
                                name + "=" + option.getValue().asText().toLowerCase(Locale.ROOT))) {
                            ignored.add(name);
                        }
                    }
                }
            } catch (Refusal e) {
                throw new CompileException(
                        Diagnostic.about(file, "\"" + name + "\" cannot be used: " + e.getMessage()));
            }
        }
    }

    /** Only the language's own libraries count: the sandbox is no browser. */
    private void readLibs(JsonNode libs) {
        List<JsonNode> kept = libs.valueStream()
                .filter(lib -> lib.asText().toLowerCase(Locale.ROOT).startsWith("es"))
                .toList();
        if (!kept.isEmpty()) {
            options.putArray("lib").addAll(kept);
        }
        if (kept.size() < libs.size()) {
            ignored.add("lib");
        }
    }

    /** Only files count. A package of types, such as "node", would describe things that the sandbox lacks. */
    private void readTypes(String folder, JsonNode types) {
        typeFiles = types.valueStream()
                .map(JsonNode::asText)
                .filter(Resolver::isRelative)
                .map(path -> Resolver.join(folder, path))
                .toList();
        if (typeFiles.size() < types.size()) {
            ignored.add("types");
        }
    }

    private static JsonNode json(SourceTree tree, String file) {
        return HostJson.parse(file, tree.read(file).orElseThrow(() -> new Refusal("there is no file " + file)));
    }

    private static Optional<String> nearest(SourceTree tree, String entry, List<String> names) {
        String folder = Resolver.folderOf(entry);
        for (String name : names) {
            try {
                if (tree.read(folder + name).isPresent()) {
                    return Optional.of(folder + name);
                }
            } catch (Refusal e) {
                throw new CompileException(
                        Diagnostic.about(folder + name, "This file cannot be used: " + e.getMessage()));
            }
        }
        return folder.isEmpty() ? Optional.empty() : nearest(tree, folder.substring(0, folder.length() - 1), names);
    }
}
