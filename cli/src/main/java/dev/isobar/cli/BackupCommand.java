package dev.isobar.cli;

import dev.isobar.actors.store.Backup;
import java.nio.file.Path;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "backup",
        description = "Copies a node's SQLite database, while it runs or not.",
        footer = "%nTo restore, put the copy in an empty data folder as isobar.db.")
final class BackupCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Mixin
    private Workspace workspace;

    @Parameters(paramLabel = "FILE", description = "Where the copy goes.")
    private Path file;

    @Option(names = "--force", description = "Replaces FILE if it exists, once the new copy is whole.")
    private boolean force;

    @Override
    public void run() {
        Backup backup = Backup.make(workspace.config().getString("isobar.store.url"), workspace.dataDir(), file, force);
        spec.commandLine()
                .getOut()
                .printf(
                        Locale.ROOT,
                        "Wrote and checked %s: %,d %s, %,.1f MB%n",
                        file,
                        backup.sessions(),
                        backup.sessions() == 1 ? "session" : "sessions",
                        backup.bytes() / 1e6);
    }
}
