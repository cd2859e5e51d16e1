package dev.isobar.host.sandbox;

import dev.isobar.host.compile.CompiledModule;
import dev.isobar.host.compile.SourceMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.graalvm.polyglot.PolyglotException;
import org.graalvm.polyglot.Source;
import org.graalvm.polyglot.SourceSection;
import org.graalvm.polyglot.io.IOAccess;
import org.jspecify.annotations.Nullable;

/** A strategy's modules as all its sessions share them, and the way back from generated code to its sources. */
public final class LinkedCode {
    private static final Pattern PLACE =
            Pattern.compile(CompiledModule.RUNTIME_NAME.pattern() + "(?::(\\d{1,7}):(\\d{1,8}))?");
    private static final int MAX_FRAMES = 12;
    private static final int CHARS_PER_START_BUDGET = 512 << 10;
    private static final int MAX_START_BUDGETS = 4;

    private final List<CompiledModule> modules;
    private final Map<Integer, SourceMap> maps = new ConcurrentHashMap<>();
    private final IOAccess files;
    private final Source importer;
    private final long chars;
    private final int startBudgets;

    public LinkedCode(String sha256, List<CompiledModule> modules) {
        this.modules = modules;
        this.chars = modules.stream()
                .map(CompiledModule::code)
                .mapToLong(code -> code == null ? 0 : code.text().length())
                .sum();
        this.startBudgets = (int) Math.min(MAX_START_BUDGETS, 1 + chars / CHARS_PER_START_BUDGET);
        this.files = IOAccess.newBuilder().fileSystem(new ModuleFiles(modules)).build();
        // The engine keeps parsed and compiled code for as long as the source that imported it is reachable.
        this.importer = Scripts.module("entry-" + sha256, Scripts.text("runtime/entry"));
    }

    /** The length of all its generated code. */
    public long chars() {
        return chars;
    }

    /** How many times the limits of processor time and allocation it gets at the start: a large library has much to set up. */
    int startBudgets() {
        return startBudgets;
    }

    IOAccess files() {
        return files;
    }

    Source importer() {
        return importer;
    }

    /** Rewrites the places in a JavaScript stack, or in any other text, as {@code file.ts:line:column}. */
    public String toSource(String text) {
        return PLACE.matcher(text).replaceAll(found -> {
            int index = Integer.parseInt(found.group(1));
            if (index >= modules.size()) {
                return "$0";
            }
            return Matcher.quoteReplacement(
                    found.group(2) == null
                            ? modules.get(index).path()
                            : place(index, Integer.parseInt(found.group(2)), Integer.parseInt(found.group(3))));
        });
    }

    /** Empty for a place in the host's own scripts. */
    public Optional<String> place(@Nullable SourceSection section) {
        if (section == null) {
            return Optional.empty();
        }
        Matcher name = CompiledModule.RUNTIME_NAME.matcher(section.getSource().getName());
        return name.matches()
                ? Optional.of(place(Integer.parseInt(name.group(1)), section.getStartLine(), section.getStartColumn()))
                : Optional.empty();
    }

    /** The cause and its place on the first line, and then the strategy's own frames. */
    String report(String cause, @Nullable PolyglotException thrown) {
        StringBuilder stack = new StringBuilder();
        Optional<String> top = Optional.empty();
        if (thrown != null) {
            int frames = 0;
            for (PolyglotException.StackFrame frame : thrown.getPolyglotStackTrace()) {
                Optional<String> place = frame.isGuestFrame() ? place(frame.getSourceLocation()) : Optional.empty();
                if (place.isPresent()) {
                    top = top.or(() -> place);
                    String function = String.valueOf(frame.getRootName()).replaceFirst("^(:.*|null|)$", "<anonymous>");
                    stack.append("\n    at %s (%s)".formatted(function, place.get()));
                    if (++frames == MAX_FRAMES) {
                        break;
                    }
                }
            }
            top = top.or(() -> place(thrown.getSourceLocation()));
        }
        return toSource(cause) + where(top) + stack;
    }

    String where(Optional<String> place) {
        return place.map(known -> " at " + known)
                .orElse(" in " + modules.getFirst().path());
    }

    private String place(int index, int line, int column) {
        CompiledModule module = modules.get(index);
        SourceMap map = maps.computeIfAbsent(
                index,
                _ -> SourceMap.decode(module.code() == null ? "" : module.code().mappings()));
        SourceMap.Segment at = map.find(line - 1, column - 1);
        List<String> sources = module.code() == null ? List.of() : module.code().sources();
        return (sources.isEmpty() ? module.path() : sources.get(at.source())) + ":" + (at.sourceLine() + 1) + ":"
                + (at.sourceColumn() + 1);
    }
}
