package dev.isobar.host.compile;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.isobar.host.compile.SourceMap.Segment;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * JavaScript with the mappings that lead back to its source.
 *
 * @param sources the paths that the mappings count, if the code was joined from several files; otherwise empty
 */
public record MappedCode(
        String text,
        String mappings,

        @JsonInclude(JsonInclude.Include.NON_EMPTY) @JsonSetter(nulls = Nulls.AS_EMPTY)
        List<String> sources) {
    static final MappedCode EMPTY = new MappedCode("", "");

    public MappedCode(String text, String mappings) {
        this(text, mappings, List.of());
    }

    /** Replaces the characters from {@code start} up to {@code end}. */
    record Edit(int start, int end, String replacement) {}

    /** Applies edits that do not overlap, and moves the mappings along with the text. */
    MappedCode edit(List<Edit> edits) {
        if (edits.isEmpty()) {
            return this;
        }
        List<Edit> ordered = edits.stream()
                .sorted(Comparator.comparingInt(Edit::start).thenComparingInt(Edit::end))
                .toList();
        StringBuilder edited = new StringBuilder();
        int copied = 0;
        for (Edit edit : ordered) {
            edited.append(text, copied, edit.start()).append(edit.replacement());
            copied = edit.end();
        }
        String result = edited.append(text, copied, text.length()).toString();
        return new MappedCode(result, moved(ordered, new Lines(result)).encode(), sources);
    }

    private SourceMap moved(List<Edit> edits, Lines after) {
        Lines before = new Lines(text);
        List<Segment> kept = new ArrayList<>();
        int next = 0;
        int shift = 0;
        for (Segment segment : SourceMap.decode(mappings).segments()) {
            int offset = before.offset(segment.line(), segment.column());
            for (; next < edits.size() && edits.get(next).end() <= offset; next++) {
                Edit passed = edits.get(next);
                shift += passed.replacement().length() - (passed.end() - passed.start());
            }
            if (next == edits.size() || offset <= edits.get(next).start()) {
                int at = offset + shift;
                kept.add(new Segment(
                        after.line(at),
                        after.column(at),
                        segment.source(),
                        segment.sourceLine(),
                        segment.sourceColumn()));
            }
        }
        return new SourceMap(kept);
    }
}
