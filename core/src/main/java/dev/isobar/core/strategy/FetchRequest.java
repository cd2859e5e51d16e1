package dev.isobar.core.strategy;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** {@code allowedHosts} is what the strategy holds at this moment; every redirect must stay within it. */
public record FetchRequest(
        String url,
        String method,
        Map<String, String> headers,
        @Nullable String bodyBase64,
        List<String> allowedHosts) {}
