package dev.isobar.host.compile;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Converts between offsets in a text and lines and columns, all counted from 0. */
final class Lines {
    private final int[] starts;

    Lines(String text) {
        starts = IntStream.rangeClosed(0, text.length())
                .filter(at -> at == 0 || text.charAt(at - 1) == '\n')
                .toArray();
    }

    int count() {
        return starts.length;
    }

    int offset(int line, int column) {
        return starts[Math.min(line, starts.length - 1)] + column;
    }

    int line(int offset) {
        int found = Arrays.binarySearch(starts, offset);
        return found >= 0 ? found : -found - 2;
    }

    int column(int offset) {
        return offset - starts[line(offset)];
    }
}
