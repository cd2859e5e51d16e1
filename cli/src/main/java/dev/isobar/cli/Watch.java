package dev.isobar.cli;

import dev.isobar.actors.Failures;
import dev.isobar.api.strategies.StrategyCatalog;
import dev.isobar.host.compile.FileStamps;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/**
 * {@code --watch}: repeats a command's work whenever a file that it looked at changes. It polls, because that also sees
 * files that do not exist yet, an editor's save by rename, and a folder shared with a container.
 */
final class Watch {
    private static final Duration POLL = Duration.ofMillis(40);

    /** With thousands of files, polling still takes no more than this share of a core. */
    private static final int IDLE_PER_BUSY = 10;

    private static final int MAX_SETTLING_POLLS = 25;

    @Option(names = "--watch", description = "Runs again whenever a file that it depends on changes, until Ctrl-C.")
    private boolean isOn;

    private volatile FileStamps looked = new FileStamps();

    /** A catalog that tells this of the files that it reads, and whose compilers stay loaded. */
    StrategyCatalog strategies(Workspace workspace) {
        if (!isOn) {
            return workspace.strategies();
        }
        StrategyCatalog strategies = workspace.strategies(file -> looked.note(file));
        strategies.keepWarm();
        return strategies;
    }

    /** For a file that the command line names. A folder is left out: it changes with every file that an editor makes. */
    void note(String argument) {
        try {
            Path file = Path.of(argument).toAbsolutePath();
            if (isOn && !Files.isDirectory(file)) {
                looked.note(file);
            }
        } catch (InvalidPathException e) {
            // The command says so itself.
        }
    }

    /**
     * Returns the exit code of the one run, or with {@code --watch} 0 once the thread is interrupted.
     *
     * @param listing what the work finds in folders. It is also repeated when that changes
     */
    int run(CommandLine command, Callable<Integer> work, Supplier<Object> listing) throws Exception {
        if (!isOn) {
            return work.call();
        }
        PrintWriter err = command.getErr();
        try {
            while (!Thread.interrupted()) {
                looked = new FileStamps();
                Object listed = listing.get();
                long startNanos = System.nanoTime();
                int exitCode = attempt(work, err);
                command.getOut().flush();
                err.printf(
                        Locale.ROOT,
                        "Watching for changes. That run %s %.1f s. Ctrl-C stops.%n",
                        exitCode == 0 ? "took" : "failed after",
                        (System.nanoTime() - startNanos) / 1e9);
                err.flush();
                String change = awaitChange(() -> !listing.get().equals(listed));
                err.printf("%n%s%n", Terminal.plain(change));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return 0;
    }

    private static int attempt(Callable<Integer> work, PrintWriter err) throws InterruptedException {
        try {
            return work.call();
        } catch (InterruptedException e) {
            throw e;
        } catch (Exception e) {
            return Main.explain(Failures.cause(e), err);
        }
    }

    private String awaitChange(BooleanSupplier isListingChanged) throws InterruptedException {
        while (true) {
            long startNanos = System.nanoTime();
            // The files come second, so that a new one that is in both is always reported by its name.
            boolean isListedAnew = isListingChanged.getAsBoolean();
            Optional<String> change = looked.anyChanged()
                    .map(file -> file.getFileName() + " changed.")
                    .or(() -> isListedAnew ? Optional.of("A file was added or removed.") : Optional.empty());
            if (change.isPresent()) {
                awaitQuiet();
                return change.get();
            }
            Thread.sleep(POLL.plusNanos(IDLE_PER_BUSY * (System.nanoTime() - startNanos)));
        }
    }

    /** An editor empties a file before it fills it, and may save several. */
    private void awaitQuiet() throws InterruptedException {
        for (int polls = 0; polls < MAX_SETTLING_POLLS; polls++) {
            FileStamps now = new FileStamps();
            looked.files().forEach(now::note);
            Thread.sleep(POLL);
            if (now.anyChanged().isEmpty()) {
                return;
            }
        }
    }
}
