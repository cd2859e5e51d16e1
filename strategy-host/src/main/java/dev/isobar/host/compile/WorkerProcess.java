package dev.isobar.host.compile;

import dev.isobar.core.Text;
import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A child JVM that answers one line with another. Compilers run in one because a stranger's source can make them
 * overflow a native stack, fill the heap or take exponential time, and only a process can be ended safely for that.
 * The child starts on demand and ends when left idle.
 */
public final class WorkerProcess implements AutoCloseable {
    private static final String READY = "ready";
    private static final String ANSWER = "answer ";
    private static final long STACK_BYTES = 256L << 20;
    private static final int MAX_OUTPUT_CHARS = 1_000;
    private static final Pattern OUT_OF_ROOM =
            Pattern.compile("StackOverflowError|OutOfMemoryError|overflowed its stack|memory allocation of"
                    + "|Last few GCs|Fatal JavaScript|process out of memory|Maximum call stack size");

    /** SIGABRT, SIGBUS on macOS, and SIGSEGV. A native stack that overflows ends the child with one of them, and no message. */
    private static final Set<Integer> NATIVE_CRASHES = Set.of(134, 138, 139);

    private static final ScheduledThreadPoolExecutor TIMER = new ScheduledThreadPoolExecutor(
            1, Thread.ofPlatform().name("isobar-worker-timer").daemon().factory());

    static {
        TIMER.setRemoveOnCancelPolicy(true);
    }

    /** The child did not start, died, or was ended for taking too long. */
    public static final class GaveUp extends Exception {
        private final boolean reachedLimit;

        private GaveUp(String cause, boolean reachedLimit) {
            super(cause, null, false, false);
            this.reachedLimit = reachedLimit;
        }

        /** Whether the question took too much time, memory or stack. Otherwise the message says what went wrong. */
        public boolean reachedLimit() {
            return reachedLimit;
        }
    }

    private final Class<?> main;
    private final List<String> jvmOptions;
    private volatile Duration idle;
    private volatile @Nullable Process child;
    private @Nullable Future<?> idleStop;

    public WorkerProcess(Class<?> main, List<String> jvmOptions, Duration idle) {
        this.main = main;
        this.jvmOptions = jvmOptions;
        this.idle = idle;
    }

    /** The child's side. Returns when the parent is gone, even if an answer is still being worked out. */
    public static void serve(UnaryOperator<String> answer) {
        Thread.ofPlatform().daemon().stackSize(STACK_BYTES).start(() -> {
            PrintStream out = new PrintStream(System.out, true, StandardCharsets.UTF_8);
            try {
                out.println(READY);
                new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8))
                        .lines()
                        .forEach(question -> out.println(ANSWER + answer.apply(question)));
            } catch (RuntimeException | Error e) {
                out.println(e);
            }
            System.exit(0);
        });
        ProcessHandle.current().parent().ifPresent(parent -> parent.onExit().join());
    }

    /** From the next answer on, the child stays for as long as this process does. */
    public void keepRunning() {
        idle = Duration.ofDays(365);
    }

    public synchronized String ask(String question, Duration timeout) throws GaveUp {
        Process running = child;
        // A stop that can no longer be cancelled is under way, or over.
        boolean kept = idleStop != null && idleStop.cancel(false);
        Process process = kept && running != null && running.isAlive() ? running : start();
        child = process;
        ScheduledFuture<?> deadline =
                TIMER.schedule(process::destroyForcibly, timeout.toMillis(), TimeUnit.MILLISECONDS);
        try {
            BufferedWriter out = process.outputWriter(StandardCharsets.UTF_8);
            out.write(question);
            out.newLine();
            out.flush();
            String answer = lineAfter(process, ANSWER);
            idleStop = TIMER.schedule(process::destroy, idle.toMillis(), TimeUnit.MILLISECONDS);
            return answer;
        } catch (IOException e) {
            idleStop = null;
            throw gaveUp(process, String.valueOf(e.getMessage()), deadline.getDelay(TimeUnit.NANOSECONDS) <= 0);
        } finally {
            deadline.cancel(false);
        }
    }

    private static GaveUp gaveUp(Process process, String lastOutput, boolean timedOut) {
        // A child that has closed its output is ending, and a kill would hide its own exit code.
        process.onExit().completeOnTimeout(process, 1, TimeUnit.SECONDS).join();
        int exitCode = process.destroyForcibly().onExit().join().exitValue();
        if (timedOut) {
            return new GaveUp("it took too long", true);
        }
        return lastOutput.isEmpty()
                ? new GaveUp("its process ended with code " + exitCode, NATIVE_CRASHES.contains(exitCode))
                : new GaveUp(lastOutput, OUT_OF_ROOM.matcher(lastOutput).find());
    }

    private Process start() throws GaveUp {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-XX:+ExitOnOutOfMemoryError",
                "-XX:+SuppressFatalErrorMessage",
                "-XX:-CreateCoredumpOnCrash",
                "--enable-native-access=ALL-UNNAMED",
                "--sun-misc-unsafe-memory-access=allow",
                "-Djava.io.tmpdir=" + System.getProperty("java.io.tmpdir")));
        command.addAll(jvmOptions);
        command.add(main.getName());
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        withholdEnvironment(builder);
        builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
        try {
            Process process = builder.start();
            lineAfter(process, READY);
            return process;
        } catch (IOException e) {
            throw new GaveUp("its process did not start: " + e.getMessage(), false);
        }
    }

    /** A compiler parses strangers' text, so it is not told the keys that the environment may hold. */
    static void withholdEnvironment(ProcessBuilder builder) {
        builder.environment().keySet().retainAll(Set.of("SystemRoot", "LANG", "LC_ALL"));
    }

    /** The JVM and its libraries may print lines of their own, which matter only if it then dies. */
    private static String lineAfter(Process process, String prefix) throws IOException {
        BufferedReader in = process.inputReader(StandardCharsets.UTF_8);
        StringBuilder others = new StringBuilder();
        for (String line = in.readLine(); line != null; line = in.readLine()) {
            if (line.startsWith(prefix)) {
                return line.substring(prefix.length());
            }
            if (others.length() < MAX_OUTPUT_CHARS && !line.startsWith("\t") && !line.isBlank()) {
                others.append(Text.cut(line, MAX_OUTPUT_CHARS)).append('\n');
            }
        }
        throw new IOException(others.toString().strip());
    }

    @Override
    public void close() {
        Process running = child;
        if (running != null) {
            running.destroyForcibly();
        }
    }
}
