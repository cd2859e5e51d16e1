package dev.isobar.host;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.core.BadInputException;
import dev.isobar.host.compile.CompiledModule;
import dev.isobar.host.compile.HostJson;
import dev.isobar.host.compile.MappedCode;
import dev.isobar.host.compile.Project;
import dev.isobar.host.compile.Sha256;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A strategy with everything that running, checking or bundling it needs. Only checking touches a file, and
 * only for the types of libraries, which are not stored. */
public final class CompiledStrategy {
    /** Format 2 adds the sources of joined code. What does without them is written as 1, and so keeps its hash. */
    private static final int FORMAT = 2;

    private record Stored(
            int format, String id, String compilerOptions, List<String> ignoredOptions, List<CompiledModule> modules) {}

    private final Stored stored;
    private final String sha256;
    private final @Nullable Path librariesRoot;

    CompiledStrategy(String id, Project project, List<CompiledModule> modules, @Nullable Path librariesRoot) {
        this(
                new Stored(formatFor(modules), id, project.optionsJson(), project.ignoredOptions(), modules),
                librariesRoot);
    }

    private CompiledStrategy(Stored stored, @Nullable Path librariesRoot) {
        this.librariesRoot = librariesRoot;
        this.stored = stored;
        this.sha256 = Sha256.of(toJson());
    }

    private static int formatFor(List<CompiledModule> modules) {
        MappedCode entry = modules.getFirst().code();
        return entry == null || entry.sources().isEmpty() ? 1 : FORMAT;
    }

    /** Throws {@link BadInputException} if the text is damaged, or was written by a later release. */
    public static CompiledStrategy fromJson(String json) {
        try {
            JsonNode tree = HostJson.MAPPER.readTree(json);
            int format = tree.path("format").asInt();
            if (format < 1 || format > FORMAT) {
                throw new BadInputException(
                        "A stored strategy has format %s, but this release reads up to format %d. Upgrade Isobar."
                                .formatted(tree.path("format"), FORMAT));
            }
            return new CompiledStrategy(HostJson.MAPPER.treeToValue(tree, Stored.class), null);
        } catch (JsonProcessingException e) {
            throw new BadInputException("A stored strategy is damaged: " + e.getOriginalMessage(), e);
        }
    }

    public String toJson() {
        return HostJson.write(stored);
    }

    public String id() {
        return stored.id();
    }

    /** Changes with any source, option or generated code, and not with the place on disk. */
    public String sha256() {
        return sha256;
    }

    /** The entry first. */
    public List<CompiledModule> modules() {
        return stored.modules();
    }

    /** The honoured options of tsconfig.json, as a JSON object. */
    public String compilerOptions() {
        return stored.compilerOptions();
    }

    public List<String> ignoredOptions() {
        return stored.ignoredOptions();
    }

    /** Where the type checker finds {@code node_modules}, if it needs them. */
    @Nullable
    Path librariesRoot() {
        return librariesRoot;
    }
}
