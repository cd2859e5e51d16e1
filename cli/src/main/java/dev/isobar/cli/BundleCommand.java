package dev.isobar.cli;

import static java.util.Objects.requireNonNull;

import dev.isobar.api.strategies.StrategyCatalog;
import dev.isobar.core.BadInputException;
import dev.isobar.host.CompiledStrategy;
import dev.isobar.host.StrategyFile;
import dev.isobar.host.compile.Bundle;
import dev.isobar.host.compile.CompiledModule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "bundle",
        description = "Writes a strategy and all that it imports as one ES module, with a source map.")
final class BundleCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(index = "0", paramLabel = "STRATEGY", description = "A path, or an id such as name or name@v1.")
    private String name;

    @Parameters(index = "1", arity = "0..1", paramLabel = "FILE", description = "The same as --out.")
    private @Nullable Path positionalOut;

    @Option(
            names = {"-o", "--out"},
            paramLabel = "FILE",
            description = "Writes FILE and FILE.map. Without it, prints the module with its map inline.")
    private @Nullable Path out;

    @Option(names = "--check", description = "Type-checks first.")
    private boolean check;

    @Mixin
    private Workspace workspace;

    @Mixin
    private UserOption user;

    @Override
    public Integer call() throws IOException {
        try (StrategyCatalog strategies = workspace.strategies()) {
            if (check) {
                strategies.expectCheck();
            }
            CompiledStrategy compiled = strategies.compile(name, user.name());
            if (check
                    && !CheckCommand.passes(
                            strategies, compiled, spec.commandLine().getErr())) {
                return Main.FAILED;
            }
            Bundle bundle = strategies.compiler().bundle(compiled);
            Path target = out != null ? out : positionalOut;
            if (target == null) {
                spec.commandLine().getOut().print(bundle.codeWithInlineMap());
            } else {
                StrategyFile file = strategies.locate(name, user.name()).file();
                if (file != null) {
                    refuseToReplaceASource(target, file, compiled);
                }
                write(bundle, target.toAbsolutePath());
            }
        }
        return 0;
    }

    private static void refuseToReplaceASource(Path target, StrategyFile file, CompiledStrategy compiled)
            throws IOException {
        for (CompiledModule module : compiled.modules()) {
            Path source = file.root().resolve(module.path());
            if (Files.exists(target) && Files.exists(source) && Files.isSameFile(source, target)) {
                throw new BadInputException(target + " is one of the strategy's own sources. Choose another file");
            }
        }
    }

    private void write(Bundle bundle, Path target) throws IOException {
        if (Files.isDirectory(target)) {
            throw new BadInputException(target + " is a folder. Name the file to write, such as bundle.js");
        }
        Files.createDirectories(requireNonNull(target.getParent()));
        for (var file : bundle.files(String.valueOf(target.getFileName())).entrySet()) {
            spec.commandLine()
                    .getOut()
                    .println(Files.writeString(target.resolveSibling(file.getKey()), file.getValue()));
        }
    }
}
