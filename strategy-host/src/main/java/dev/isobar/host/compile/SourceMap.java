package dev.isobar.host.compile;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** The {@code mappings} of a version 3 source map. Lines and columns count from 0, as in that format. */
public final class SourceMap {
    private static final String BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    private static final int MORE = 32;

    /** From {@code line} and {@code column} on, the generated code stems from the given place in a source. */
    public record Segment(int line, int column, int source, int sourceLine, int sourceColumn) {}

    private static final Comparator<Segment> IN_ORDER =
            Comparator.comparingInt(Segment::line).thenComparingInt(Segment::column);

    private final List<Segment> segments;

    SourceMap(List<Segment> segments) {
        this.segments = segments;
    }

    public static SourceMap decode(String mappings) {
        List<Segment> segments = new ArrayList<>();
        int[] fields = new int[5];
        int line = 0;
        int field = 0;
        int value = 0;
        int shift = 0;
        for (int at = 0; at <= mappings.length(); at++) {
            char next = at < mappings.length() ? mappings.charAt(at) : ';';
            if (next == ',' || next == ';') {
                if (field >= 4) {
                    segments.add(new Segment(line, fields[0], fields[1], fields[2], fields[3]));
                }
                field = 0;
                if (next == ';') {
                    line++;
                    fields[0] = 0;
                }
                continue;
            }
            int digit = BASE64.indexOf(next);
            value |= (digit % MORE) << shift;
            shift += 5;
            if (digit < MORE) {
                fields[field++] += (value & 1) == 0 ? value >>> 1 : -(value >>> 1);
                value = 0;
                shift = 0;
            }
        }
        return new SourceMap(segments);
    }

    List<Segment> segments() {
        return segments;
    }

    /** The last segment that starts at or before a place in the generated code, or else the first. */
    public Segment find(int line, int column) {
        Segment wanted = new Segment(line, column, 0, 0, 0);
        int found = Collections.binarySearch(segments, wanted, IN_ORDER);
        int before = found >= 0 ? found : -found - 2;
        boolean lineStartsLater = before + 1 < segments.size()
                && segments.get(before + 1).line() == line
                && (before < 0 || segments.get(before).line() < line);
        return segments.isEmpty() ? wanted : segments.get(lineStartsLater ? before + 1 : Math.max(0, before));
    }

    String encode() {
        StringBuilder out = new StringBuilder();
        Segment last = new Segment(0, 0, 0, 0, 0);
        for (Segment segment : segments) {
            boolean sameLine = segment.line() == last.line();
            out.append(sameLine && !out.isEmpty() ? "," : ";".repeat(segment.line() - last.line()));
            append(out, segment.column() - (sameLine ? last.column() : 0));
            append(out, segment.source() - last.source());
            append(out, segment.sourceLine() - last.sourceLine());
            append(out, segment.sourceColumn() - last.sourceColumn());
            last = segment;
        }
        return out.toString();
    }

    private static void append(StringBuilder out, int number) {
        int rest = number < 0 ? (-number << 1) | 1 : number << 1;
        do {
            int digit = rest % MORE;
            rest /= MORE;
            out.append(BASE64.charAt(rest > 0 ? digit + MORE : digit));
        } while (rest > 0);
    }
}
