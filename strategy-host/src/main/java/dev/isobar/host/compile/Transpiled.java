package dev.isobar.host.compile;

import java.util.List;

/**
 * One file as JavaScript, with what linking needs to know of it. Offsets are into the generated code.
 *
 * @param exports the names that it exports, those of {@code export *} aside
 * @param typeImports every specifier in the source, also those that only the type checker follows
 */
record Transpiled(MappedCode code, List<Import> imports, List<String> exports, List<String> typeImports) {
    /** What to transpile, and the key of the result in the cache. */
    record Request(Language language, String source, boolean legacyDecorators, boolean verbatimImports) {}

    enum Language {
        TYPESCRIPT,
        DECLARATIONS,
        JAVASCRIPT
    }

    enum Kind {
        STATIC,
        EXPORT_ALL,
        DYNAMIC,
        /** An {@code import()} of anything but a string literal. */
        COMPUTED
    }

    /**
     * The offsets span the specifier and any attributes of a static import, and the whole of a dynamic one's call. For
     * a computed import they span the keyword.
     */
    record Import(Kind kind, String specifier, List<String> names, int start, int end) {}
}
