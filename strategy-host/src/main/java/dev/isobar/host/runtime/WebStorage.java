package dev.isobar.host.runtime;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.host.compile.HostJson;
import dev.isobar.host.sandbox.SandboxLimits;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.graalvm.polyglot.HostAccess.Export;
import org.jspecify.annotations.Nullable;

/** The items of {@code localStorage} or {@code sessionStorage}. */
public final class WebStorage {
    private final long limitBytes;
    private final Map<String, String> items = new LinkedHashMap<>();
    private long bytes;
    private @Nullable List<String> keys;
    private @Nullable String json;

    WebStorage(long limitBytes, @Nullable String savedJson) {
        this.limitBytes = limitBytes;
        if (savedJson != null) {
            HostJson.read(savedJson, JsonNode.class).properties().forEach(item -> {
                items.put(item.getKey(), item.getValue().asText());
                bytes += sizeOf(item.getKey(), item.getValue().asText());
            });
        }
    }

    @Export
    public int size() {
        return items.size();
    }

    @Export
    public @Nullable String key(int index) {
        if (keys == null) {
            keys = List.copyOf(items.keySet());
        }
        return index >= 0 && index < keys.size() ? keys.get(index) : null;
    }

    @Export
    public @Nullable String get(String key) {
        return items.get(key);
    }

    @Export
    public @Nullable String set(String key, String value) {
        long after = bytes - sizeOf(key, items.get(key)) + sizeOf(key, value);
        if (after > limitBytes) {
            return SandboxLimits.exceeded("Storage size", SandboxLimits.size(limitBytes), "storage-size");
        }
        items.put(key, value);
        changed(after);
        return null;
    }

    @Export
    public void remove(String key) {
        changed(bytes - sizeOf(key, items.remove(key)));
    }

    @Export
    public void clear() {
        items.clear();
        changed(0);
    }

    String toJson() {
        if (json == null) {
            ObjectNode inOrder = HostJson.MAPPER.createObjectNode();
            items.forEach(inOrder::put);
            json = inOrder.toString();
        }
        return json;
    }

    private void changed(long newBytes) {
        bytes = newBytes;
        keys = null;
        json = null;
    }

    private static long sizeOf(String key, @Nullable String value) {
        return value == null ? 0 : (long) key.length() + value.length();
    }
}
