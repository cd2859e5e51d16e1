package dev.isobar.host.runtime;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.core.strategy.FetchRequest;
import dev.isobar.host.compile.HostJson;
import dev.isobar.host.net.FetchPolicy;
import dev.isobar.host.net.HostPattern;
import dev.isobar.host.sandbox.SandboxLimits;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.graalvm.polyglot.HostAccess.Export;
import org.jspecify.annotations.Nullable;

/** One strategy's network permissions, and the requests that it has under way. */
public final class Network {
    private static final int MAX_URL_AND_HEADERS_CHARS = 32_768;
    private static final Pattern UNSAFE_IN_URI = Pattern.compile("[|^`{}\\\\]|%(?![0-9a-fA-F]{2})");

    private final Bridge bridge;
    private final FetchPolicy policy;
    private final List<HostPattern> held = new ArrayList<>();

    Network(Bridge bridge, FetchPolicy policy) {
        this.bridge = bridge;
        this.policy = policy;
    }

    void hold(List<String> hosts) {
        held.clear();
        hosts.forEach(host -> HostPattern.parse(host).ifPresent(held::add));
    }

    /** As in Deno: "denied" is an explicit refusal, here the operator's, and "prompt" is whatever else is not held. */
    @Export
    public String state(@Nullable String host) {
        return pattern(host)
                .filter(wanted -> wanted.isCoveredBy(held))
                .map(wanted -> wanted.isCoveredBy(policy.granted()) ? "granted" : "denied")
                .orElse("prompt");
    }

    /** Gives up the manifest's entries that the host covers. A wider entry stays whole, and the state then says so. */
    @Export
    public void revoke(@Nullable String host) {
        pattern(host).ifPresent(revoked -> held.removeIf(revoked::covers));
    }

    @Export
    public Object send(String url, String method, String headersJson, @Nullable String bodyBase64) {
        if (url.length() + method.length() + headersJson.length() > MAX_URL_AND_HEADERS_CHARS) {
            return "the URL and the headers are over " + MAX_URL_AND_HEADERS_CHARS + " characters";
        }
        if (bodyBase64 != null && bodyBase64.length() / 4 * 3 > policy.bodyBytes() + 2) {
            return "the body is over " + SandboxLimits.size(policy.bodyBytes())
                    + " (isobar.strategies.fetch.body-size)";
        }
        URI target;
        try {
            // Browsers leave a few characters as they are that java.net.URI does not accept.
            target = new URI(UNSAFE_IN_URI
                    .matcher(url)
                    .replaceAll(found -> "%%%02X".formatted((int) found.group().charAt(0))));
        } catch (URISyntaxException e) {
            return "invalid URL: " + e.getMessage();
        }
        String refusal = policy.refusal(target, held).orElseGet(bridge::requestRefusal);
        if (refusal != null) {
            return refusal;
        }
        Map<String, String> headers = new TreeMap<>();
        HostJson.read(headersJson, JsonNode.class)
                .properties()
                .forEach(
                        header -> headers.put(header.getKey(), header.getValue().asText()));
        List<String> allowed = held.stream().map(HostPattern::toString).toList();
        return (double) bridge.request(
                ops -> ops.fetch(new FetchRequest(target.toString(), method, headers, bodyBase64, allowed)));
    }

    @Export
    public void abort(double requestId) {
        bridge.abortFetch((long) requestId);
    }

    private static Optional<HostPattern> pattern(@Nullable String host) {
        return host == null ? Optional.of(HostPattern.EVERYTHING) : HostPattern.parse(host);
    }
}
