package dev.isobar.host.compile;

import dev.isobar.core.BadInputException;
import java.util.List;
import java.util.stream.Collectors;

/** A strategy's sources are at fault. The message lists the diagnostics. */
public final class CompileException extends BadInputException {
    private final List<Diagnostic> diagnostics;

    public CompileException(List<Diagnostic> diagnostics) {
        super(diagnostics.stream().map(Diagnostic::render).collect(Collectors.joining("\n")));
        this.diagnostics = List.copyOf(diagnostics);
    }

    CompileException(Diagnostic diagnostic) {
        this(List.of(diagnostic));
    }

    public List<Diagnostic> diagnostics() {
        return diagnostics;
    }
}
