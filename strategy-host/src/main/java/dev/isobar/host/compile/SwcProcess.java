package dev.isobar.host.compile;

import dev.isobar.host.compile.SwcWorker.Answer;
import dev.isobar.host.compile.SwcWorker.Question;
import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Runs swc in a child JVM. It is native code: deep nesting overflows its stack, which ends the whole process, and some
 * inputs take it exponential time, which nothing can interrupt. The child starts on demand and ends when left idle.
 */
final class SwcProcess {
    static final SwcProcess SHARED = new SwcProcess();
    static final String READY = "ready";
    static final String ANSWER = "answer ";

    private static final Duration IDLE = Duration.ofSeconds(20);

    /** The child died, or was ended for taking too long. */
    static final class GaveUp extends Exception {
        private GaveUp() {
            super(null, null, false, false);
        }
    }

    private final ScheduledThreadPoolExecutor timer = new ScheduledThreadPoolExecutor(
            1, Thread.ofPlatform().name("isobar-transpiler-timer").daemon().factory());
    private @Nullable Process child;
    private @Nullable Future<?> idleStop;

    private SwcProcess() {
        timer.setRemoveOnCancelPolicy(true);
    }

    synchronized Answer ask(Question question, Duration timeout) throws GaveUp {
        if (idleStop != null) {
            idleStop.cancel(false);
        }
        Process process = child != null && child.isAlive() ? child : start();
        child = process;
        Future<?> deadline = timer.schedule(process::destroyForcibly, timeout.toMillis(), TimeUnit.MILLISECONDS);
        try {
            BufferedWriter out = process.outputWriter(StandardCharsets.UTF_8);
            out.write(Json.write(question));
            out.newLine();
            out.flush();
            return Json.read(lineAfter(process, ANSWER, new StringBuilder()), Answer.class);
        } catch (IOException e) {
            process.destroyForcibly();
            child = null;
            throw new GaveUp();
        } finally {
            deadline.cancel(false);
            idleStop =
                    timer.schedule(() -> Thread.startVirtualThread(this::stop), IDLE.toMillis(), TimeUnit.MILLISECONDS);
        }
    }

    private synchronized void stop() {
        if (child != null) {
            child.destroy();
            child = null;
        }
    }

    private static Process start() {
        ProcessBuilder builder = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx512m",
                        "-XX:+UseSerialGC",
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+SuppressFatalErrorMessage",
                        "-XX:-CreateCoredumpOnCrash",
                        "--enable-native-access=ALL-UNNAMED",
                        "-Djava.io.tmpdir=" + System.getProperty("java.io.tmpdir"),
                        SwcWorker.class.getName())
                .redirectErrorStream(true);
        // It parses strangers' text, so it is not told the keys that the environment may hold.
        builder.environment().keySet().retainAll(Set.of("SystemRoot", "LANG", "LC_ALL"));
        builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
        StringBuilder said = new StringBuilder();
        try {
            Process process = builder.start();
            lineAfter(process, READY, said);
            return process;
        } catch (IOException e) {
            throw new UncheckedIOException("The transpiler did not start: " + said, e);
        }
    }

    /** The JVM and swc may print lines of their own, which are set aside. */
    private static String lineAfter(Process process, String prefix, StringBuilder others) throws IOException {
        BufferedReader in = process.inputReader(StandardCharsets.UTF_8);
        for (String line = in.readLine(); line != null; line = in.readLine()) {
            if (line.startsWith(prefix)) {
                return line.substring(prefix.length());
            }
            others.append(line).append('\n');
        }
        throw new IOException("The transpiler ended");
    }
}
