package dev.isobar.feeds.prices;

import static java.util.Objects.requireNonNull;

import dev.isobar.core.BadInputException;
import dev.isobar.feeds.Values;
import dev.isobar.feeds.file.TextLines;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of a table of prices, after whatever title and header it has. */
final class Table implements AutoCloseable {
    private static final int MAX_TITLE_LINES = 30;
    private static final String DELIMITERS = "\t;,| ";

    private final PriceFile file;
    private final TextLines lines;
    private final List<String> titles = new ArrayList<>();
    private @Nullable Columns columns;
    private @Nullable String header;
    private @Nullable String firstRow;
    private int headerWidth;

    private Table(PriceFile file) {
        this.file = file;
        this.lines = file.lines();
    }

    /** Throws {@link BadInputException} if the file is no such table. */
    static Table open(PriceFile file) {
        Table table = new Table(file);
        try {
            table.findColumns();
            return table;
        } catch (RuntimeException e) {
            table.close();
            throw e;
        }
    }

    private void findColumns() {
        for (String line = lines.next(); line != null && titles.size() < MAX_TITLE_LINES; line = lines.next()) {
            for (int choice = 0; choice < DELIMITERS.length() && columns == null; choice++) {
                recognise(line, DELIMITERS.charAt(choice));
            }
            if (columns != null) {
                return;
            }
            titles.add(line);
        }
        throw file.fault(
                titles.isEmpty()
                        ? "the file is empty."
                        : "no prices were recognised in it. A table needs a header that names time with bid and ask, or"
                                + " time with open, high, low and close. docs/price-files.md lists the other formats.");
    }

    private void recognise(String line, char delimiter) {
        List<String> cells = Cells.split(line, delimiter);
        if (cells.size() < 2) {
            return;
        }
        // Words that a title happens to share with a header are told apart by the spaces between them.
        columns = delimiter == ' ' && line.matches(".*[\\d,;:].*")
                ? null
                : Columns.ofHeader(cells, delimiter).orElse(null);
        if (columns != null) {
            header = line;
            headerWidth = cells.size();
            return;
        }
        columns = Columns.ofRow(cells, delimiter).orElse(null);
        if (columns != null) {
            firstRow = line;
            long width = filled(cells);
            titles.stream()
                    .filter(title -> !title.startsWith("#")
                            && delimiter != ' '
                            && filled(Cells.split(title, delimiter)) >= width)
                    .findFirst()
                    .ifPresent(odd -> {
                        throw file.fault("the line \"" + Values.excerpt(odd)
                                + "\" is neither a row of prices nor a header that names them."
                                + " Name the columns time, bid and ask, or time, open, high, low and close.");
                    });
        }
    }

    private static long filled(List<String> cells) {
        return cells.stream().filter(cell -> !cell.isEmpty()).count();
    }

    Columns columns() {
        return requireNonNull(columns);
    }

    /** The lines above the table. */
    List<String> titles() {
        return titles;
    }

    /** The next row's cells, or null. Empty rows, comments and repeats of the header are passed over. */
    @Nullable
    List<String> next() {
        while (true) {
            String line = firstRow != null ? firstRow : lines.next();
            firstRow = null;
            if (line == null && lines.cutOff()) {
                throw new BadInputException(where() + ": the compressed file is cut off. Copy or download it again.");
            } else if (line == null) {
                return null;
            }
            List<String> cells = Cells.split(line, columns().delimiter());
            if (!Cells.isBlank(cells) && !line.equals(header) && line.charAt(0) != '#') {
                requireWidth(cells);
                return cells;
            }
        }
    }

    /** Surplus cells shift the ones after them, as a decimal comma does in a file that commas divide. */
    private void requireWidth(List<String> cells) {
        if (header != null && cells.size() > headerWidth && !Cells.isBlank(cells.subList(headerWidth, cells.size()))) {
            throw new BadInputException(where() + ": the row has " + cells.size() + " cells, and the header "
                    + headerWidth + ". Put quotes around a cell that holds the delimiter.");
        }
    }

    String where() {
        return lines.where();
    }

    long bytesRead() {
        return lines.bytesRead();
    }

    @Override
    public void close() {
        lines.close();
    }
}
