package dev.isobar.actors.settings;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueType;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A value, or a whole section, and the keys that lead to it. */
record Setting(List<String> keys, ConfigValue value) {
    /** The key under which {@link #alone()} has the value. */
    static final String IT = "it";

    String name() {
        return keys.getLast();
    }

    String path() {
        return ConfigUtil.joinPath(keys);
    }

    boolean isNull() {
        return value.valueType() == ConfigValueType.NULL;
    }

    boolean isSection() {
        return value instanceof ConfigObject;
    }

    /** To read the value with the library's own conversions, as the code that uses it will. */
    Config alone() {
        return value.atKey(IT);
    }

    Setting child(String key, ConfigValue child) {
        return new Setting(Stream.concat(keys.stream(), Stream.of(key)).toList(), child);
    }

    /** In order of name. */
    Stream<Setting> children() {
        return value instanceof ConfigObject section
                ? section.entrySet().stream()
                        .sorted(Map.Entry.comparingByKey(Comparator.naturalOrder()))
                        .map(entry -> child(entry.getKey(), entry.getValue()))
                : Stream.empty();
    }

    /** The first value in a section, which has a line of its own and a key that the user will recognise. */
    Setting firstLeaf() {
        return children().findFirst().map(Setting::firstLeaf).orElse(this);
    }

    /** Says where the setting was made and what it is called. It never shows the value, which may be a secret. */
    String complaint(String fault) {
        String origin = firstLeaf().value.origin().description();
        String where = origin.startsWith("env variable")
                ? Defaults.variableOf(path()).orElse("the environment")
                : origin.replaceFirst(": (\\d+)(-\\d+)?$", ":$1");
        return where + ": " + path() + " " + fault;
    }
}
