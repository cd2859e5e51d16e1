package dev.isobar.host.compile;

import dev.isobar.host.compile.MappedCode.Edit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** A strategy as plain JavaScript files that import each other by relative paths, each with its source map. */
public final class Emitter {
    private static final Pattern SPECIFIER =
            Pattern.compile("(?<=from \"|import \"|import\\(\")" + CompiledModule.RUNTIME_NAME + "(?=\")");

    private Emitter() {}

    /** By file name: {@code a.ts} gives {@code a.ts.js} and {@code a.ts.js.map}. */
    public static Map<String, String> files(List<CompiledModule> modules) {
        Map<String, String> files = new LinkedHashMap<>();
        for (CompiledModule module : modules) {
            MappedCode code = module.code();
            if (code != null) {
                String name = nameOf(module);
                String root =
                        name.contains("/") ? name.replaceAll("[^/]*/", "../").replaceFirst("[^/]*$", "") : "./";
                List<Edit> edits = SPECIFIER
                        .matcher(code.text())
                        .results()
                        .filter(found -> Integer.parseInt(found.group(1)) < modules.size())
                        .map(found -> new Edit(
                                found.start(),
                                found.end(),
                                root + nameOf(modules.get(Integer.parseInt(found.group(1))))))
                        .toList();
                files.putAll(Bundle.of(code.edit(edits), List.of(module)).files(name));
            }
        }
        return files;
    }

    private static String nameOf(CompiledModule module) {
        return module.path().replaceFirst("^#", "_isobar/") + ".js";
    }
}
