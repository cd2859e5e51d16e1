package dev.isobar.cli.demo;

import java.io.Console;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.function.IntSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A status that a terminal redraws in place. A pipe or a file gets it as plain lines, and rarely. */
public final class StatusLine implements AutoCloseable {
    private static final int USUAL_COLUMNS = 80;
    private static final Pattern ROWS_AND_COLUMNS = Pattern.compile("\\d+ ([1-9]\\d{0,4})\\s*");
    private static final String ERASE_TO_END = "\033[K";

    private final PrintWriter out;
    /** Null unless it is shown on a terminal. */
    private final @Nullable IntSupplier columns;

    private boolean drawn;
    private boolean closed;

    private StatusLine(PrintWriter out, @Nullable IntSupplier columns) {
        this.out = out;
        this.columns = columns;
    }

    @SuppressWarnings("SystemConsoleNull") // JDK 25 returns null again when there is no terminal.
    public static StatusLine onStandardOutput(PrintWriter out) {
        Console console = System.console();
        return console != null && console.isTerminal() && !"dumb".equals(System.getenv("TERM"))
                ? inPlace(out, StatusLine::terminalColumns)
                : asLines(out);
    }

    /** The width is asked for at each drawing, since a window can be resized. */
    public static StatusLine inPlace(PrintWriter out, IntSupplier columns) {
        return new StatusLine(out, columns);
    }

    public static StatusLine asLines(PrintWriter out) {
        return new StatusLine(out, null);
    }

    /** How often it should be shown. */
    public Duration interval() {
        return Duration.ofSeconds(columns == null ? 15 : 1);
    }

    public synchronized void show(String status) {
        if (closed) {
            return;
        }
        if (columns == null) {
            out.println(status);
        } else {
            // Some terminals wrap as soon as the last column is written.
            int room = Math.max(1, columns.getAsInt() - 1);
            out.print("\r" + (status.length() <= room ? status : status.substring(0, room - 1) + "…") + ERASE_TO_END);
            drawn = true;
        }
        out.flush();
    }

    /** The JDK cannot tell, and a shell does not export COLUMNS. */
    private static int terminalColumns() {
        try {
            Process stty = new ProcessBuilder("stty", "size")
                    .redirectInput(ProcessBuilder.Redirect.INHERIT)
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
            try (var reply = stty.getInputStream()) {
                Matcher size = ROWS_AND_COLUMNS.matcher(new String(reply.readNBytes(32), StandardCharsets.US_ASCII));
                return size.matches() ? Integer.parseInt(size.group(1)) : USUAL_COLUMNS;
            }
        } catch (IOException _) {
            return USUAL_COLUMNS;
        }
    }

    /** Leaves the last status standing, and the cursor below it. */
    @Override
    public synchronized void close() {
        if (drawn && !closed) {
            out.println();
        }
        closed = true;
    }
}
