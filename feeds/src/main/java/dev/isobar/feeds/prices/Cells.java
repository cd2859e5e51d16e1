package dev.isobar.feeds.prices;

import dev.isobar.core.market.Nanos;
import dev.isobar.feeds.MalformedException;
import dev.isobar.feeds.Values;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Splits a line of a table, and reads its numbers. Each failure is a {@link MalformedException}. */
public final class Cells {
    private static final int MAX_PLAIN_CHARS = 17;
    private static final Pattern GROUPED_BY_SPACES = Pattern.compile("\\d{1,3}([ ']\\d{3})+([.,]\\d+)?");
    private static final Pattern GROUPED_BY_COMMAS = Pattern.compile("\\d{1,3}(,\\d{3})+\\.\\d+|\\d{1,3}(,\\d{3}){2,}");
    private static final Pattern GROUPED_BY_POINTS = Pattern.compile("\\d{1,3}(\\.\\d{3})+,\\d+");
    private static final Pattern MISSING = Pattern.compile("(?i)|null|nan|none|#?n/?a|nd|-|\\.");

    private Cells() {}

    /** A cell may be in double quotes. A space as the delimiter stands for any run of them. */
    public static List<String> split(String line, char delimiter) {
        List<String> cells = new ArrayList<>();
        // Most lines have nothing to clean, and are cut up several times faster for knowing it.
        boolean plain = line.indexOf('"') < 0 && line.indexOf('\u00a0') < 0 && line.indexOf('\u202f') < 0;
        for (int start = 0, end; start <= line.length(); start = end + 1) {
            end = plain ? line.indexOf(delimiter, start) : unquotedIndexOf(line, delimiter, start);
            end = end < 0 ? line.length() : end;
            if (delimiter != ' ' || end > start) {
                String cell = line.substring(start, end);
                cells.add(plain ? cell.strip() : clean(cell));
            }
        }
        return cells;
    }

    private static int unquotedIndexOf(String line, char delimiter, int start) {
        boolean quoted = false;
        for (int at = start; at < line.length(); at++) {
            if (line.charAt(at) == delimiter && !quoted) {
                return at;
            }
            quoted ^= line.charAt(at) == '"';
        }
        return -1;
    }

    private static String clean(String cell) {
        String text = cell.replace('\u00a0', ' ').replace('\u202f', ' ').strip();
        return text.length() > 1 && text.charAt(0) == '"' && text.endsWith("\"")
                ? text.substring(1, text.length() - 1).strip()
                : text;
    }

    public static boolean isBlank(List<String> cells) {
        for (int index = 0; index < cells.size(); index++) {
            if (!cells.get(index).isEmpty()) {
                return false;
            }
        }
        return true;
    }

    /** With a decimal point or a decimal comma. */
    static long priceNanos(String name, String cell) {
        long nanos = plainNanos(cell);
        return nanos > 0 ? nanos : Values.priceNanos(name, decimal(name, cell));
    }

    static long priceOrZero(String cell) {
        try {
            return priceNanos("price", cell);
        } catch (MalformedException _) {
            return 0;
        }
    }

    /** Whether it is one of the ways in which downloads say that there is no value. */
    static boolean isMissing(String cell) {
        return (cell.isEmpty() || !Character.isDigit(cell.charAt(0)))
                && MISSING.matcher(cell).matches();
    }

    /** No fill depends on a volume, so one that cannot be read is zero. */
    static double volume(String cell) {
        if (isMissing(cell)) {
            return 0;
        }
        long nanos = plainNanos(cell);
        try {
            return nanos >= 0
                    ? Nanos.toDouble(nanos)
                    : Math.clamp(decimal("volume", cell).doubleValue(), 0, Float.MAX_VALUE);
        } catch (MalformedException _) {
            return 0;
        }
    }

    /** The quick way, for digits with one mark at most. Anything else gives -1. */
    private static long plainNanos(String cell) {
        if (cell.isEmpty() || cell.length() > MAX_PLAIN_CHARS) {
            return -1;
        }
        long digits = 0;
        int decimals = -1;
        for (int at = 0; at < cell.length(); at++) {
            char next = cell.charAt(at);
            if (next >= '0' && next <= '9') {
                digits = digits * 10 + (next - '0');
                decimals += decimals < 0 ? 0 : 1;
            } else if ((next == '.' || next == ',') && decimals < 0) {
                decimals = 0;
            } else {
                return -1;
            }
        }
        for (int scale = Math.max(decimals, 0); scale < 9 && digits <= Nanos.MAX; scale++) {
            digits *= 10;
        }
        return decimals > 9 || digits > Nanos.MAX ? -1 : digits;
    }

    /** Of a point and a comma, the later is the decimal mark, and the other must group thousands. */
    public static BigDecimal decimal(String name, String cell) {
        // Exports of floating-point numbers come here on every row, for their many digits, and need no pattern.
        if (cell.indexOf(',') < 0 && cell.indexOf(' ') < 0 && cell.indexOf('\'') < 0) {
            return Values.decimal(name, cell);
        }
        String text = cell;
        if (GROUPED_BY_SPACES.matcher(cell).matches()) {
            text = cell.replace(" ", "").replace("'", "");
        } else if (GROUPED_BY_COMMAS.matcher(cell).matches()) {
            text = cell.replace(",", "");
        } else if (GROUPED_BY_POINTS.matcher(cell).matches()) {
            text = cell.replace(".", "");
        }
        return Values.decimal(name, text.contains(".") ? text : text.replace(',', '.'));
    }
}
