package dev.isobar.host.compile;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.host.compile.SourceTree.Refusal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** An import map with {@code imports} and {@code scopes}. The longest match wins, in the narrowest scope that has one. */
final class ImportMap {
    static final ImportMap EMPTY = new ImportMap("");

    private record Rule(String scope, String key, String target) {}

    private final String folder;
    private final List<Rule> rules = new ArrayList<>();

    private ImportMap(String folder) {
        this.folder = folder;
    }

    static ImportMap parse(String file, JsonNode json) {
        ImportMap map = new ImportMap(Resolver.folderOf(file));
        try {
            map.add("", json.path("imports"));
            json.path("scopes")
                    .properties()
                    .forEach(scope -> map.add(Resolver.join(map.folder, scope.getKey()), scope.getValue()));
        } catch (Refusal e) {
            throw new CompileException(Diagnostic.about(file, "Invalid import map: " + e.getMessage()));
        }
        return map;
    }

    /** TypeScript's {@code paths}, as far as they say the same: the first target, and a star only at the end. */
    static ImportMap ofPaths(String folder, JsonNode paths) {
        ImportMap map = new ImportMap(folder);
        paths.properties()
                .forEach(entry -> map.rules.add(new Rule(
                        "",
                        entry.getKey().replaceFirst("\\*$", ""),
                        entry.getValue().path(0).asText().replaceFirst("\\*$", ""))));
        return map;
    }

    private void add(String scope, JsonNode imports) {
        if (!imports.isMissingNode() && !imports.isObject()) {
            throw new Refusal("\"imports\" and each scope must be an object of names and paths");
        }
        for (var entry : imports.properties()) {
            String key = entry.getKey();
            JsonNode target = entry.getValue();
            if (!target.isTextual() || (key.endsWith("/") && !target.asText().endsWith("/"))) {
                throw new Refusal("\"" + key + "\" must map to a path, which ends in a slash if the name does");
            }
            rules.add(new Rule(scope, normalise(key, folder), target.asText()));
        }
    }

    /** The path from the root that a specifier is mapped to. */
    Optional<String> apply(String specifier, String importer) {
        if (rules.isEmpty() || importer.startsWith("#")) {
            return Optional.empty();
        }
        String name = normalise(specifier, Resolver.folderOf(importer));
        return rules.stream()
                .filter(rule -> importer.startsWith(rule.scope))
                .filter(rule -> rule.key.endsWith("/") ? name.startsWith(rule.key) : name.equals(rule.key))
                .max(Comparator.<Rule>comparingInt(rule -> rule.scope.length())
                        .thenComparingInt(rule -> rule.key.length()))
                .map(rule -> Resolver.join(
                        rule.target.startsWith("#") ? "" : folder, rule.target + name.substring(rule.key.length())));
    }

    @Override
    public String toString() {
        return folder + rules;
    }

    private static String normalise(String specifier, String from) {
        return Resolver.isRelative(specifier) ? "/" + Resolver.join(from, specifier) : specifier;
    }
}
