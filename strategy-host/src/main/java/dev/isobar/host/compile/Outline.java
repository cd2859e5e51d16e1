package dev.isobar.host.compile;

import dev.isobar.host.compile.MappedCode.Edit;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What it takes to move one linked module into a scope that it shares with others.
 *
 * @param cuts remove the import and export syntax
 * @param uses every mention of a name of the module's top scope
 * @param otherNames the names of its inner scopes, and the globals that it reads
 * @param imports by local name
 * @param exports by exported name
 * @param exportsAllOf the modules of its {@code export *}
 * @param dependencies the modules that it imports, in order
 */
record Outline(
        List<Edit> cuts,
        List<Use> uses,
        Set<String> otherNames,
        Map<String, Binding> imports,
        Map<String, Binding> exports,
        List<Integer> exportsAllOf,
        List<Integer> dependencies) {
    static final int OWN = -1;
    static final String NAMESPACE = "*";

    /** The local name of a default export that has none. */
    static final String DEFAULT = "*default";

    /** An export of another module, or its {@link #NAMESPACE}; or with {@link #OWN}, a local name. */
    record Binding(int module, String name) {}

    /** The text to replace with {@code before}, the name that the binding ends up with, and {@code after}. */
    record Use(int start, int end, Binding binding, String before, String after) {}
}
