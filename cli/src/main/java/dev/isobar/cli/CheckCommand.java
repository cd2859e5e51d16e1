package dev.isobar.cli;

import dev.isobar.actors.Json;
import dev.isobar.api.strategies.StrategyCatalog;
import dev.isobar.host.CompiledStrategy;
import dev.isobar.host.compile.CompileException;
import dev.isobar.host.compile.Diagnostic;
import java.io.PrintWriter;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "check", description = "Type-checks strategies with the TypeScript compiler, strictly by default.")
final class CheckCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(arity = "1..*", paramLabel = "STRATEGY", description = "Paths, or ids such as name or name@v1.")
    private List<String> names;

    @Mixin
    private Workspace workspace;

    @Mixin
    private UserOption user;

    @Option(names = "--json", description = "Prints the diagnostics as one JSON object.")
    private boolean json;

    @Mixin
    private Watch watch;

    @Override
    public Integer call() throws Exception {
        try (StrategyCatalog strategies = watch.strategies(workspace)) {
            strategies.expectCheck();
            return watch.run(
                    spec.commandLine(),
                    () -> checkAll(strategies),
                    () -> names.stream()
                            .map(name -> strategies.fileOf(name, user.name()))
                            .toList());
        }
    }

    private int checkAll(StrategyCatalog strategies) {
        names.forEach(watch::note);
        // Strategies that share a module would report its mistakes once each.
        Set<Diagnostic> diagnostics = new LinkedHashSet<>();
        for (String name : names) {
            try {
                check(
                        strategies,
                        strategies.compile(name, user.name()),
                        spec.commandLine().getErr());
            } catch (CompileException e) {
                diagnostics.addAll(e.diagnostics());
            }
        }
        PrintWriter out = spec.commandLine().getOut();
        if (json) {
            out.println(Json.write(Map.of("diagnostics", diagnostics)));
        } else {
            diagnostics.forEach(diagnostic -> out.println(Terminal.plain(diagnostic.render())));
            out.println(
                    diagnostics.isEmpty()
                            ? "No errors."
                            : diagnostics.size() + (diagnostics.size() == 1 ? " error." : " errors."));
        }
        return diagnostics.isEmpty() ? 0 : Main.FAILED;
    }

    /** Throws {@link CompileException} for any diagnostic. */
    private static void check(StrategyCatalog strategies, CompiledStrategy compiled, PrintWriter err) {
        if (!compiled.ignoredOptions().isEmpty()) {
            err.println(Terminal.plain(
                    "warning: these compiler options are ignored: " + String.join(", ", compiled.ignoredOptions())));
        }
        err.println(Terminal.plain("Checking " + compiled.modules().getFirst().path()));
        strategies.requireTypes(compiled);
    }

    /** For a command that checks before it goes on. Returns whether it may. */
    static boolean passes(StrategyCatalog strategies, CompiledStrategy compiled, PrintWriter err) {
        try {
            check(strategies, compiled, err);
            return true;
        } catch (CompileException e) {
            err.println("error: " + Terminal.plain(String.valueOf(e.getMessage())));
            return false;
        }
    }
}
