package dev.isobar.cli;

import dev.isobar.actors.cluster.Members;
import dev.isobar.actors.settings.SettingsCheck;
import dev.isobar.api.Server;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(name = "serve", description = "Runs the server, and resumes the sessions in its store.")
final class ServeCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Mixin
    private Workspace workspace;

    @Mixin
    private PortOption port;

    @Override
    public Integer call() {
        SettingsCheck.doubtfulVariables(System.getenv().keySet())
                .forEach(doubt -> spec.commandLine().getErr().println("warning: " + doubt));
        Server server = Server.start(workspace.config(), workspace.dataDir(), port.value());
        AtomicBoolean signalled = new AtomicBoolean();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            signalled.set(true);
            server.close();
        }));
        PrintWriter out = spec.commandLine().getOut();
        server.tokens().issueFirst().ifPresent(token -> out.println("The admin token, shown only this once: " + token));
        out.println("Isobar is listening on " + server.address());
        server.node().whenClosed().toCompletableFuture().join();
        if (signalled.get()) {
            return 0;
        }
        String cause = server.node().lease().whenLost().toCompletableFuture().getNow(Members.REMOVED);
        spec.commandLine().getErr().println("error: " + cause + ". Start it again to rejoin");
        return Main.FAILED;
    }
}
