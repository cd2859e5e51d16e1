package dev.isobar.actors.threads;

import java.io.IOException;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandle;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * On Linux, makes the JavaScript compiler give way to every other thread. It is Java code, so for a node's first minutes
 * it is slow itself and keeps the JVM's compilers from the node's own code, just when sessions are moving there. It
 * still gets all the time that is spare.
 *
 * <p>The JVM's compilers must keep their priority: without them, a busy node never gets fast enough to have time to spare.
 */
public final class CompilerPriority implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(CompilerPriority.class);
    private static final Path THREADS = Path.of("/proc/self/task");
    private static final int PRIO_PROCESS = 0;

    /** Linux keeps the first 15 characters of a thread's name. */
    private static final String COMPILER = "TruffleCompiler";

    /** Its threads come and go. */
    private static final Duration INTERVAL = Duration.ofSeconds(1);

    private final CountDownLatch closed = new CountDownLatch(1);

    /** {@code nice} is as for the command of that name. At zero it does nothing. */
    public CompilerPriority(int nice) {
        if (nice > 0 && Files.isDirectory(THREADS)) {
            Thread.ofPlatform().name("compiler-priority").daemon().start(() -> run(nice));
        }
    }

    /** The JVM ignores a thread's priority on Linux, so this goes to the system. */
    @SuppressWarnings("restricted")
    private void run(int nice) {
        try {
            Linker linker = Linker.nativeLinker();
            MethodHandle setPriority = linker.downcallHandle(
                    linker.defaultLookup().findOrThrow("setpriority"),
                    FunctionDescriptor.of(
                            ValueLayout.JAVA_INT, ValueLayout.JAVA_INT, ValueLayout.JAVA_INT, ValueLayout.JAVA_INT));
            do {
                for (int thread : compilerThreads()) {
                    // It is refused for a thread that has ended, which does no harm.
                    int _ = (int) setPriority.invokeExact(PRIO_PROCESS, thread, nice);
                }
            } while (!closed.await(INTERVAL.toMillis(), TimeUnit.MILLISECONDS));
        } catch (Throwable e) {
            LOG.warn("The JavaScript compiler keeps its priority: {}", e.toString());
        }
    }

    /** By the system's ids. */
    private static List<Integer> compilerThreads() throws IOException {
        try (Stream<Path> threads = Files.list(THREADS)) {
            return threads.filter(CompilerPriority::isCompiler)
                    .map(thread -> Integer.valueOf(thread.getFileName().toString()))
                    .toList();
        }
    }

    private static boolean isCompiler(Path thread) {
        try {
            return Files.readString(thread.resolve("comm")).startsWith(COMPILER);
        } catch (IOException hasEnded) {
            return false;
        }
    }

    @Override
    public void close() {
        closed.countDown();
    }
}
