package dev.isobar.actors.settings;

import com.typesafe.config.ConfigUtil;
import dev.isobar.core.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A section with fixed keys. Any other is a mistake. */
record Section(Map<String, Rule> rules, Set<String> required) implements Rule {
    Section(Map<String, Rule> rules) {
        this(rules, Set.of());
    }

    Section {
        rules = new TreeMap<>(rules);
    }

    @Override
    public Stream<String> complaints(Setting section) {
        if (!section.isSection()) {
            return Stream.of(section.complaint("must be a section in braces, with keys from " + names()));
        }
        return Stream.concat(
                section.children().flatMap(setting -> {
                    Rule rule = rules.get(setting.name());
                    return rule == null ? Stream.of(unknown(setting)) : rule.complaints(setting);
                }),
                required.stream()
                        .sorted()
                        .filter(key -> section.children().map(Setting::name).noneMatch(key::equals))
                        .map(key -> section.complaint("has no " + key)));
    }

    private String unknown(Setting setting) {
        Setting leaf = setting.firstLeaf();
        int depth = setting.keys().size() - 1;
        Optional<String> meant = Spelling.closest(setting.name(), rules.keySet())
                .map(name -> {
                    List<String> keys = new ArrayList<>(leaf.keys());
                    keys.set(depth, name);
                    return ConfigUtil.joinPath(keys);
                })
                .or(() -> Schema.placeOf(leaf.keys().subList(depth, leaf.keys().size())));
        return leaf.complaint("is not a setting. "
                + meant.map(path -> "Did you mean " + path + "?").orElse("The keys there are " + names()));
    }

    private String names() {
        return String.join(", ", rules.keySet());
    }

    /** The path of each value in this section, at any depth. */
    Stream<List<String>> paths() {
        return rules.entrySet().stream()
                .flatMap(entry -> (entry.getValue() instanceof Section inner
                                ? inner.paths()
                                : Stream.of(List.<String>of()))
                        .map(rest -> Stream.concat(Stream.of(entry.getKey()), rest.stream())
                                .toList()));
    }
}
