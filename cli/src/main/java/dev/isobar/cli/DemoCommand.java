package dev.isobar.cli;

import dev.isobar.api.Server;
import dev.isobar.cli.demo.Demo;
import dev.isobar.cli.demo.FillPrinter;
import dev.isobar.core.Micros;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "demo", description = "Paper-trades the built-in strategies against a simulator, on this machine only.")
final class DemoCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Mixin
    private PortOption port;

    @Option(names = "--minutes", paramLabel = "N", description = "How long it runs (default: 30).")
    private double minutes = 30;

    @Override
    public Integer call() {
        long runForMs = Arguments.minutesToMs(minutes);
        int httpPort = port.value();
        PrintWriter out = spec.commandLine().getOut();
        try (Demo demo = new Demo();
                ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor()) {
            Runtime.getRuntime().addShutdownHook(new Thread(demo::close));
            Server server = demo.start(httpPort);
            out.printf("""
                    Isobar is paper-trading synthetic markets. Their mispricings are planted, so profit here means nothing.

                      Open   %1$s/#token=%2$s
                      Or try curl -H 'Authorization: Bearer %2$s' %1$s/api/v1/sessions

                    It stops after %3$s minutes, or on Ctrl-C, and keeps nothing.

                    """, server.address(), demo.token(), Micros.plain(BigDecimal.valueOf(minutes)));
            var printing = clock.scheduleWithFixedDelay(
                    new FillPrinter(server.node().store(), out)::printNewFills, 1, 1, TimeUnit.SECONDS);
            server.node()
                    .whenClosed()
                    .thenApply(closed -> true)
                    .toCompletableFuture()
                    .completeOnTimeout(true, runForMs, TimeUnit.MILLISECONDS)
                    .join();
            printing.cancel(false);
        }
        return 0;
    }
}
