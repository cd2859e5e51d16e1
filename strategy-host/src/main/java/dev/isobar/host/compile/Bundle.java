package dev.isobar.host.compile;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;

/** One ES module, and its source map as JSON. */
public record Bundle(String code, String sourceMap) {
    /** The map of one module on its own. */
    public static Bundle of(CompiledModule module) {
        MappedCode code = requireNonNull(module.code());
        return of(code, List.of(module));
    }

    static Bundle of(MappedCode code, List<CompiledModule> sources) {
        ObjectNode map = Json.MAPPER.createObjectNode().put("version", 3);
        map.putPOJO("sources", sources.stream().map(CompiledModule::path).toList());
        map.putPOJO(
                "sourcesContent", sources.stream().map(CompiledModule::source).toList());
        map.putArray("names");
        return new Bundle(code.text(), Json.write(map.put("mappings", code.mappings())));
    }

    /** The code, with a comment that names the file of its map. */
    public String codeLinkedTo(String mapUrl) {
        return code + "//# sourceMappingURL=" + mapUrl + "\n";
    }

    public String codeWithInlineMap() {
        return codeLinkedTo("data:application/json;base64,"
                + Base64.getEncoder().encodeToString(sourceMap.getBytes(StandardCharsets.UTF_8)));
    }
}
