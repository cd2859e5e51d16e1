package dev.isobar.host.compile;

/**
 * A mistake in a source file. Lines and columns count from 1.
 *
 * @param code TypeScript's number for it, or 0 if it was found before type checking
 */
public record Diagnostic(String file, int line, int column, int code, String message, String sourceLine) {
    private static final int SHOWN_COLUMNS = 160;

    public static Diagnostic at(String file, String source, int line, int column, String message) {
        String sourceLine =
                source.lines().skip(Math.max(0, line - 1)).findFirst().orElse("");
        return new Diagnostic(file, line, column, 0, message, sourceLine);
    }

    /** For a place in the code that was generated from {@code source}, counted from 0. */
    static Diagnostic inGenerated(String file, String source, MappedCode code, int line, int column, String message) {
        SourceMap.Segment origin = SourceMap.decode(code.mappings()).find(line, column);
        return at(file, source, origin.sourceLine() + 1, origin.sourceColumn() + 1, message);
    }

    static Diagnostic about(String file, String message) {
        return new Diagnostic(file, 1, 1, 0, message, "");
    }

    public Diagnostic withCode(int newCode) {
        return new Diagnostic(file, line, column, newCode, message, sourceLine);
    }

    /** {@code file:line:column}, the message, and the source line with a caret under the column. */
    public String render() {
        String head = "%s:%d:%d: %s%s".formatted(file, line, column, code == 0 ? "" : "TS" + code + ": ", message);
        if (sourceLine.isBlank()) {
            return head;
        }
        int caret = Math.clamp(column - 1L, 0, sourceLine.length());
        int from = Math.max(0, caret - SHOWN_COLUMNS + 40);
        String shown = sourceLine.substring(from, Math.min(sourceLine.length(), from + SHOWN_COLUMNS));
        return head + "\n    " + shown + "\n    "
                + sourceLine.substring(from, caret).replaceAll("[^\t]", " ") + "^";
    }
}
