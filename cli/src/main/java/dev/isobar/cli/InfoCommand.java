package dev.isobar.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.actors.Json;
import dev.isobar.api.strategies.StrategyCatalog;
import dev.isobar.host.CompiledStrategy;
import dev.isobar.host.compile.CompiledModule;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "info",
        description = "Shows a strategy's import tree, or without one lists the strategies; and where the cache is.")
final class InfoCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Parameters(arity = "0..1", paramLabel = "STRATEGY", description = "A path, or an id such as name or name@v1.")
    private @Nullable String name;

    @Option(names = "--json", description = "Prints one JSON object.")
    private boolean json;

    @Mixin
    private Workspace workspace;

    @Mixin
    private UserOption user;

    /** Every command is built for {@code --help}, which should not wait for a JSON mapper. */
    private final ObjectNode facts = JsonNodeFactory.instance.objectNode();

    private final List<String> lines = new ArrayList<>();

    @Override
    public void run() {
        try (StrategyCatalog strategies = workspace.strategies()) {
            fact("cache", strategies.cacheDir());
            if (name == null) {
                list(strategies.list(user.name()));
            } else {
                describe(strategies.locate(name, user.name()), strategies.compile(name, user.name()));
            }
        }
        spec.commandLine().getOut().println(json ? facts : Terminal.plain(String.join("\n", lines)));
    }

    private void fact(String key, Object value) {
        facts.put(key, value.toString());
        lines.add("%-9s %s".formatted(key + ":", value));
    }

    private void list(List<StrategyCatalog.Listed> known) {
        ArrayNode strategies = facts.putArray("strategies");
        lines.add("");
        for (StrategyCatalog.Listed listed : known) {
            strategies
                    .addObject()
                    .put("strategy", refOf(listed))
                    .put("tier", Json.word(listed.tier()))
                    .put("file", placeOf(listed));
            lines.add("%-32s %-9s %s".formatted(refOf(listed), Json.word(listed.tier()), placeOf(listed)));
        }
    }

    private static String refOf(StrategyCatalog.Listed listed) {
        return listed.id() + "@v" + listed.version();
    }

    private static String placeOf(StrategyCatalog.Listed listed) {
        return listed.file() == null
                ? "saved through the API"
                : listed.file().path().toString();
    }

    private void describe(StrategyCatalog.Listed listed, CompiledStrategy compiled) {
        fact("strategy", refOf(listed));
        fact("file", placeOf(listed));
        if (listed.file() != null) {
            fact("root", listed.file().root());
        }
        fact("sha256", compiled.sha256());
        facts.putPOJO("ignoredOptions", compiled.ignoredOptions());
        if (!compiled.ignoredOptions().isEmpty()) {
            lines.add("ignored compiler options: " + String.join(", ", compiled.ignoredOptions()));
        }
        ArrayNode modules = facts.putArray("modules");
        Map<String, CompiledModule> byPath = new HashMap<>();
        for (CompiledModule module : compiled.modules()) {
            byPath.put(module.path(), module);
            modules.addObject()
                    .put("path", module.path())
                    .put("bytes", bytes(module))
                    .put("typesOnly", module.code() == null)
                    .putPOJO("dependencies", dependencies(module));
        }
        lines.add("");
        draw(compiled.modules().getFirst(), "", "", byPath, new HashSet<>());
    }

    private void draw(
            CompiledModule module,
            String branch,
            String indent,
            Map<String, CompiledModule> byPath,
            Set<String> drawn) {
        if (!drawn.add(module.path())) {
            lines.add(branch + module.path() + " (see above)");
            return;
        }
        lines.add("%s%s (%d bytes%s)"
                .formatted(branch, module.path(), bytes(module), module.code() == null ? ", types only" : ""));
        List<String> dependencies = dependencies(module);
        for (String path : dependencies) {
            boolean last = path.equals(dependencies.getLast());
            String fork = indent + (last ? "└── " : "├── ");
            CompiledModule imported = byPath.get(path);
            if (imported == null) {
                lines.add(fork + path + " (library)");
                continue;
            }
            draw(imported, fork, indent + (last ? "    " : "│   "), byPath, drawn);
        }
    }

    private static List<String> dependencies(CompiledModule module) {
        return Stream.of(module.imports(), module.types(), module.references())
                .flatMap(paths -> paths.values().stream())
                .distinct()
                .sorted()
                .toList();
    }

    private static int bytes(CompiledModule module) {
        return module.source().getBytes(StandardCharsets.UTF_8).length;
    }
}
