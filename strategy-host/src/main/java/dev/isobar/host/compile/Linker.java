package dev.isobar.host.compile;

import dev.isobar.host.compile.MappedCode.Edit;
import dev.isobar.host.compile.Resolver.Found;
import dev.isobar.host.compile.Resolver.Installed;
import dev.isobar.host.compile.SourceTree.Refusal;
import dev.isobar.host.compile.Transpiled.Import;
import dev.isobar.host.compile.Transpiled.Kind;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Follows one entry's imports and rewrites each to the module that it resolved to. After this, no specifier that a
 * strategy wrote is left for the JavaScript engine to interpret.
 */
public final class Linker {
    public record Limits(long sourceBytes, int modules) {}

    private static final class Unit {
        final int index;
        final Found file;
        final Map<String, String> imports = new LinkedHashMap<>();
        final Map<String, String> types = new HashMap<>();
        final Map<String, String> references = new HashMap<>();
        final List<Edit> edits = new ArrayList<>();
        boolean runs;

        Unit(int index, Found file) {
            this.index = index;
            this.file = file;
        }
    }

    private final Transpiler transpiler;
    private final Project project;
    private final Resolver resolver;
    private final Limits limits;
    private final List<Unit> units = new ArrayList<>();
    private final Map<String, Unit> byPath = new HashMap<>();
    private final Map<Unit, Transpiled> transpiled = new HashMap<>();
    private long sourceBytes;
    private boolean takesTypesFromLibraries;

    public Linker(Transpiler transpiler, SourceTree tree, Project project, Limits limits) {
        this.transpiler = transpiler;
        this.project = project;
        this.resolver = new Resolver(tree, project);
        this.limits = limits;
    }

    /** The entry comes first. Throws {@link CompileException} at the first mistake that would keep it from running. */
    public List<CompiledModule> link(String entry) {
        try {
            Unit first = unit(resolver.existing(entry));
            run(first);
            project.typeFiles()
                    .forEach(path -> first.references.put(
                            path, unit(resolver.existing(path)).file.path()));
        } catch (Refusal e) {
            throw new CompileException(Diagnostic.about(entry, "Cannot compile this file: " + e.getMessage()));
        }
        units.stream().filter(unit -> unit.runs).forEach(this::checkImportedNames);
        for (int next = 0; next < units.size(); next++) {
            followTypes(units.get(next));
        }
        return units.stream()
                .map(unit -> new CompiledModule(
                        unit.file.path(),
                        unit.file.text(),
                        unit.runs ? transpiled(unit).code().edit(unit.edits) : null,
                        new TreeMap<>(unit.imports),
                        unit.types,
                        unit.references))
                .toList();
    }

    private Unit unit(Found file) {
        Unit known = byPath.get(file.path());
        if (known != null) {
            return known;
        }
        sourceBytes += file.text().getBytes(StandardCharsets.UTF_8).length;
        if (sourceBytes > limits.sourceBytes()) {
            throw new CompileException(Diagnostic.about(
                    file.path(),
                    "The strategy is over the source size limit of " + limits.sourceBytes()
                            + " bytes (isobar.strategies.compiler.source-size)."));
        }
        if (units.size() == limits.modules()) {
            throw new CompileException(Diagnostic.about(
                    file.path(),
                    "The strategy is over the module count limit of " + limits.modules()
                            + " (isobar.strategies.compiler.modules)."));
        }
        Unit unit = new Unit(units.size(), file);
        units.add(unit);
        byPath.put(file.path(), unit);
        return unit;
    }

    private Transpiled transpiled(Unit unit) {
        return transpiled.computeIfAbsent(unit, _ -> transpiler.transpile(unit.file.path(), unit.file.text(), project));
    }

    private void run(Unit unit) {
        if (unit.runs) {
            return;
        }
        unit.runs = true;
        for (Import imported : transpiled(unit).imports()) {
            unit.edits.add(new Edit(imported.start(), imported.end(), rewrite(unit, imported)));
        }
    }

    /** A dynamic import that cannot be resolved rejects when it runs, so that a strategy can catch that. */
    private String rewrite(Unit unit, Import imported) {
        if (imported.kind() == Kind.COMPUTED) {
            return rejection("import() needs a string literal, because modules are linked before a strategy starts");
        }
        try {
            String name = HostJson.write(follow(unit, imported));
            return imported.kind() == Kind.DYNAMIC ? "import(" + name + ")" : name + ";";
        } catch (Refusal e) {
            String message = "Cannot import \"" + imported.specifier() + "\": " + e.getMessage() + ".";
            if (imported.kind() == Kind.DYNAMIC) {
                return rejection(message) + "()";
            }
            throw mistake(unit, imported, message);
        }
    }

    /** Returns the specifier for the linked code. That of a library is left for {@link LibraryBundler}. */
    private String follow(Unit unit, Import imported) {
        String specifier = imported.specifier();
        return switch (resolver.resolve(specifier, unit.file.path())) {
            case Installed(String folder) -> {
                unit.imports.put(specifier, folder);
                yield specifier;
            }
            case Found file -> {
                unit.imports.put(specifier, file.path());
                if (isLibrary(file) && !isScriptRunForItsEffect(unit, imported, file)) {
                    yield "/" + file.path();
                }
                Unit target = unit(file);
                run(target);
                yield CompiledModule.runtimeName(target.index);
            }
        };
    }

    /** {@code import "./x.umd.js"} is there to set a global, which the file would not do if it ran as CommonJS. */
    private boolean isScriptRunForItsEffect(Unit importer, Import imported, Found file) {
        String before = transpiled(importer).code().text().substring(0, imported.start());
        if (imported.kind() != Kind.STATIC || !before.stripTrailing().endsWith("import")) {
            return false;
        }
        Transpiled script = transpiler.transpile(file.path(), file.text(), project);
        return script.imports().isEmpty() && script.exports().isEmpty();
    }

    private static String rejection(String message) {
        return "(async () => { throw new TypeError(" + HostJson.write(message) + "); })";
    }

    private void checkImportedNames(Unit unit) {
        for (Import imported : transpiled(unit).imports()) {
            for (String name : imported.names()) {
                if (!offers(unit, imported, name, new HashSet<>())) {
                    throw mistake(
                            unit,
                            imported,
                            "\"%s\" has no export named \"%s\". If that is a type, mark it with \"type\"."
                                    .formatted(imported.specifier(), name));
                }
            }
        }
    }

    private boolean exports(Unit unit, String name, Set<Unit> seen) {
        return transpiled(unit).exports().contains(name)
                || (!name.equals("default")
                        && seen.add(unit)
                        && transpiled(unit).imports().stream()
                                .anyMatch(all -> all.kind() == Kind.EXPORT_ALL && offers(unit, all, name, seen)));
    }

    /** What a library exports is checked when it is bundled. */
    private boolean offers(Unit importer, Import imported, String name, Set<Unit> seen) {
        Unit target = byPath.get(importer.imports.get(imported.specifier()));
        return target == null || !target.runs || exports(target, name, seen);
    }

    /** A strategy that is itself in an installed package is linked as any other. */
    private boolean isLibrary(Found file) {
        return resolver.isLibrary(file) && !resolver.isLibrary(units.getFirst().file);
    }

    /** After {@link #link}: whether the type checker must look in {@code node_modules}. */
    public boolean mayTakeTypesFromLibraries() {
        return takesTypesFromLibraries;
    }

    private CompileException mistake(Unit unit, Import imported, String message) {
        MappedCode code = transpiled(unit).code();
        Lines lines = new Lines(code.text());
        return new CompileException(Diagnostic.inGenerated(
                unit.file.path(),
                unit.file.text(),
                code,
                lines.line(imported.start()),
                lines.column(imported.start()),
                message));
    }

    /** What does not resolve here is left for the type checker to report: it cannot keep the strategy from running. */
    private void followTypes(Unit unit) {
        TypeHints hints = new TypeHints(resolver, unit.file);
        for (String specifier : hints.specifiers(transpiled(unit).typeImports())) {
            Found file = hints.typesOf(specifier).orElse(null);
            takesTypesFromLibraries |= file == null ? Packages.nameIn(specifier).isPresent() : isLibrary(file);
            if (file != null) {
                unit.types.put(
                        specifier,
                        isLibrary(file) ? file.path() : unit(file).file.path());
            }
        }
        hints.references()
                .forEach((name, file) ->
                        unit.references.put(name, unit(file).file.path()));
    }
}
