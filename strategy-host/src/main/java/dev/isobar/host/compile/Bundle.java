package dev.isobar.host.compile;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** One ES module, and its source map as JSON. */
public record Bundle(String code, String sourceMap) {

    static Bundle of(MappedCode code, List<CompiledModule> modules) {
        Map<String, String> texts =
                modules.stream().collect(Collectors.toMap(CompiledModule::path, CompiledModule::source));
        List<String> sources = code.sources().isEmpty()
                ? modules.stream().map(CompiledModule::path).toList()
                : code.sources();
        ObjectNode map = HostJson.MAPPER.createObjectNode().put("version", 3);
        map.putPOJO("sources", sources);
        // A library's text is left out, as null.
        map.putPOJO("sourcesContent", sources.stream().map(texts::get).toList());
        map.putArray("names");
        return new Bundle(code.text(), HostJson.write(map.put("mappings", code.mappings())));
    }

    /** The module under this name, and its map beside it. */
    public Map<String, String> files(String name) {
        String mapName = name + ".map";
        return new TreeMap<>(
                Map.of(name, codeLinkedTo(mapName.substring(name.lastIndexOf('/') + 1)), mapName, sourceMap));
    }

    private String codeLinkedTo(String mapUrl) {
        return code + "//# sourceMappingURL=" + mapUrl + "\n";
    }

    public String codeWithInlineMap() {
        return codeLinkedTo("data:application/json;base64,"
                + Base64.getEncoder().encodeToString(sourceMap.getBytes(StandardCharsets.UTF_8)));
    }
}
