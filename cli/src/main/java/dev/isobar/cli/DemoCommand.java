package dev.isobar.cli;

import dev.isobar.api.LogSetup;
import dev.isobar.api.Server;
import dev.isobar.cli.demo.Demo;
import dev.isobar.cli.demo.DemoStatus;
import dev.isobar.cli.demo.StatusLine;
import dev.isobar.core.Micros;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "demo",
        description = "Paper-trades the built-in strategies, or yours, against a simulator, on this machine only.")
final class DemoCommand implements Callable<Integer> {
    /** By then there is a trade to name. */
    private static final long FIRST_STATUS_MS = 5_000;

    @Spec
    private CommandSpec spec;

    @Parameters(
            arity = "0..1",
            paramLabel = "STRATEGY",
            description = "A strategy to run in place of the built-in ones.")
    private @Nullable String strategy;

    @Mixin
    private PortOption port;

    @Option(names = "--minutes", paramLabel = "N", description = "How long it runs (default: 30).")
    private double minutes = 30;

    @Override
    public Integer call() {
        long runForMs = Arguments.minutesToMs(minutes);
        int httpPort = port.value();
        PrintWriter out = spec.commandLine().getOut();
        LogSetup.showOnlyErrors();
        try (Demo demo = new Demo();
                StatusLine line = StatusLine.onStandardOutput(out);
                ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor()) {
            Runtime.getRuntime().addShutdownHook(new Thread(() -> {
                line.close();
                demo.close();
            }));
            Server server = demo.start(httpPort, strategy);
            out.printf(
                    """
                    Isobar is paper-trading synthetic markets. Their mispricings are planted, so profit here means nothing.

                      Open   %1$s/#token=%2$s
                      Or try curl -H 'Authorization: Bearer %2$s' %1$s/api/v1/sessions

                    Running:
                    %4$s
                    It stops after %3$s, or on Ctrl-C, and keeps nothing.

                    """,
                    server.address(),
                    demo.token(),
                    minutes == 1 ? "a minute" : Micros.plain(BigDecimal.valueOf(minutes)) + " minutes",
                    String.join("\n", demo.sessions()).indent(2));
            DemoStatus status = demo.status();
            long startNanos = System.nanoTime();
            var printing = clock.scheduleWithFixedDelay(
                    () -> line.show(Terminal.plain(status.line(Duration.ofNanos(System.nanoTime() - startNanos)))),
                    Math.min(line.interval().toMillis(), FIRST_STATUS_MS),
                    line.interval().toMillis(),
                    TimeUnit.MILLISECONDS);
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
