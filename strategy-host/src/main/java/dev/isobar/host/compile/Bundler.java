package dev.isobar.host.compile;

import static java.util.Objects.requireNonNull;

import dev.isobar.host.compile.MappedCode.Edit;
import dev.isobar.host.compile.Outline.Binding;
import dev.isobar.host.compile.Outline.Use;
import dev.isobar.host.compile.SourceMap.Segment;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Joins linked modules into one, in the order in which they would run. They share one scope, with clashing names
 * changed, so bindings stay live and cycles and top-level await keep working. A module behind {@code import()} is
 * included too, and so runs at the start.
 */
public final class Bundler {
    /** A saved strategy is checked as TypeScript, but the types are gone from a bundle. */
    private static final String UNCHECKED = "// @ts-nocheck\n";

    private final List<CompiledModule> modules;
    private final Transpiler transpiler;
    private final Map<Integer, Outline> outlines = new HashMap<>();
    private final List<Integer> order = new ArrayList<>();

    /** By the module that declares a binding, and its local name there. */
    private final Map<Binding, String> names = new HashMap<>();

    private final Set<String> taken = new HashSet<>(Set.of("Object", "Promise"));
    private final List<Integer> namespaces = new ArrayList<>();

    public Bundler(Transpiler transpiler, List<CompiledModule> modules) {
        this.transpiler = transpiler;
        this.modules = modules;
    }

    public Bundle bundle() {
        MappedCode entry = requireNonNull(modules.getFirst().code());
        // A strategy with libraries is in one piece already.
        boolean isJoined = !entry.sources().isEmpty();
        MappedCode whole = isJoined ? entry : join();
        return Bundle.of(
                new MappedCode(UNCHECKED + whole.text(), ";" + whole.mappings(), whole.sources()),
                isJoined ? modules : order.stream().map(modules::get).toList());
    }

    private MappedCode join() {
        visit(0);
        // The entry chooses its names first: a class-style strategy is found by its name.
        Map<Integer, MappedCode> bodies = new HashMap<>();
        outline(0).uses().forEach(use -> nameOf(0, use.binding()));
        order.forEach(module -> bodies.put(module, rewrite(module)));
        String exports = exportsOf(0).entrySet().stream()
                .map(export -> export.getValue()
                        + (export.getValue().equals(export.getKey()) ? "" : " as " + key(export.getKey())))
                .collect(Collectors.joining(", ", "export { ", " };\n"));

        StringBuilder text = new StringBuilder();
        for (int next = 0; next < namespaces.size(); next++) {
            text.append(namespace(namespaces.get(next)));
        }
        List<Segment> segments = new ArrayList<>();
        int lines = namespaces.size();
        for (int source = 0; source < order.size(); source++) {
            MappedCode body = requireNonNull(bodies.get(order.get(source)));
            text.append("// ")
                    .append(modules.get(order.get(source)).path().replaceAll("\\R", " "))
                    .append('\n')
                    .append(body.text());
            for (Segment at : SourceMap.decode(body.mappings()).segments()) {
                segments.add(
                        new Segment(lines + 1 + at.line(), at.column(), source, at.sourceLine(), at.sourceColumn()));
            }
            lines += new Lines(body.text()).count();
        }
        return new MappedCode(text + exports, new SourceMap(segments).encode());
    }

    private void visit(int module) {
        if (!outlines.containsKey(module)) {
            outlines.put(module, transpiler.outline(modules.get(module)));
            outline(module).dependencies().forEach(this::visit);
            order.add(module);
        }
    }

    private Outline outline(int module) {
        return requireNonNull(outlines.get(module));
    }

    private MappedCode rewrite(int module) {
        List<Edit> edits = new ArrayList<>(outline(module).cuts());
        for (Use use : outline(module).uses()) {
            String name = nameOf(module, use.binding());
            if (!name.equals(use.binding().name())) {
                edits.add(new Edit(use.start(), use.end(), use.before() + name + use.after()));
            }
        }
        return requireNonNull(modules.get(module).code()).edit(edits);
    }

    private String nameOf(int module, Binding binding) {
        Binding declared = declaration(module, binding, new HashSet<>())
                .orElseThrow(() -> new CompileException(
                        Diagnostic.about(modules.get(module).path(), "Cannot resolve " + binding.name())));
        return names.computeIfAbsent(declared, this::choose);
    }

    /** Follows imports and re-exports to where a binding is declared. */
    private Optional<Binding> declaration(int module, Binding binding, Set<Binding> followed) {
        if (binding.module() == Outline.OWN) {
            Binding imported = outline(module).imports().get(binding.name());
            return imported == null
                    ? Optional.of(new Binding(module, binding.name()))
                    : declaration(module, imported, followed);
        }
        if (binding.name().equals(Outline.NAMESPACE)) {
            return Optional.of(binding);
        }
        if (!followed.add(binding)) {
            return Optional.empty();
        }
        Outline exporter = outline(binding.module());
        Binding export = exporter.exports().get(binding.name());
        return export != null
                ? declaration(binding.module(), export, followed)
                : exporter.exportsAllOf().stream()
                        .flatMap(other -> declaration(module, new Binding(other, binding.name()), followed).stream())
                        .findFirst();
    }

    /** A name stays unless it is taken, or an inner scope or a global of another module could be mistaken for it. */
    private String choose(Binding declared) {
        boolean madeUp = declared.name().startsWith("*");
        String base = !madeUp ? declared.name() : declared.name().equals(Outline.DEFAULT) ? "$default" : "$module";
        if (declared.name().equals(Outline.NAMESPACE)) {
            namespaces.add(declared.module());
        }
        String name = base;
        for (int suffix = 1;
                isMistakable(name, name.equals(declared.name()) ? declared.module() : Outline.OWN) || !taken.add(name);
                suffix++) {
            name = base + "$" + suffix;
        }
        return name;
    }

    private boolean isMistakable(String name, int exceptIn) {
        return order.stream()
                .anyMatch(module ->
                        module != exceptIn && outline(module).otherNames().contains(name));
    }

    /** Each exported name, with what it is called in the bundle. */
    private Map<String, String> exportsOf(int module) {
        Set<String> exported = new HashSet<>(outline(module).exports().keySet());
        List<Integer> starred = new ArrayList<>(outline(module).exportsAllOf());
        for (int next = 0; next < starred.size(); next++) {
            Outline other = outline(starred.get(next));
            other.exports().keySet().stream()
                    .filter(name -> !name.equals("default"))
                    .forEach(exported::add);
            other.exportsAllOf().stream()
                    .filter(more -> !starred.contains(more))
                    .forEach(starred::add);
        }
        Map<String, String> inBundle = new TreeMap<>();
        exported.stream().sorted().forEach(name -> inBundle.put(name, nameOf(module, new Binding(module, name))));
        return inBundle;
    }

    private String namespace(int module) {
        return exportsOf(module).entrySet().stream()
                .map(export -> ", get %s() { return %s; }".formatted(key(export.getKey()), export.getValue()))
                .collect(Collectors.joining(
                        "",
                        "const " + names.get(new Binding(module, Outline.NAMESPACE))
                                + " = Object.freeze({ __proto__: null",
                        " });\n"));
    }

    private static String key(String name) {
        return name.matches("[A-Za-z_$][\\w$]*") ? name : HostJson.write(name);
    }
}
