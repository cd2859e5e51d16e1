package dev.isobar.cli.testing;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/** The end of a log, which is the part that explains a failure. */
final class Tail {
    private static final int MAX_LINES = 100;

    private final Deque<String> kept = new ArrayDeque<>();
    private long dropped;

    void add(String line) {
        if (kept.size() == MAX_LINES) {
            kept.removeFirst();
            dropped++;
        }
        kept.addLast(line);
    }

    List<String> lines() {
        Stream<String> notice = dropped == 0 ? Stream.empty() : Stream.of("(earlier lines left out: " + dropped + ")");
        return Stream.concat(notice, kept.stream()).toList();
    }
}
