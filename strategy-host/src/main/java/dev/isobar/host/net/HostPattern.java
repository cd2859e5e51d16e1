package dev.isobar.host.net;

import java.net.URI;
import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A host as a manifest or a grant names it: {@code example.com}, {@code example.com:8443}, {@code *.example.com} or
 * {@code *}. Without a port it means every port.
 */
public record HostPattern(String host, int port) {
    public static final int ANY_PORT = -1;
    public static final HostPattern EVERYTHING = new HostPattern("*", ANY_PORT);

    private static final Pattern FORM =
            Pattern.compile("(\\*|(?:\\*\\.)?[a-z0-9_.-]{1,253}|\\[[0-9a-f:.]{2,45}])(?::(\\d{1,5}))?");

    public static Optional<HostPattern> parse(String text) {
        Matcher form = FORM.matcher(text.strip().toLowerCase(Locale.ROOT));
        return form.matches()
                ? Optional.of(new HostPattern(
                        form.group(1), form.group(2) == null ? ANY_PORT : Integer.parseInt(form.group(2))))
                : Optional.empty();
    }

    /** The one host and port that an HTTP URL leads to; empty for any other URL. */
    public static Optional<HostPattern> of(URI url) {
        boolean secure = "https".equalsIgnoreCase(url.getScheme());
        if (url.getHost() == null || !(secure || "http".equalsIgnoreCase(url.getScheme()))) {
            return Optional.empty();
        }
        int port = url.getPort() >= 0 ? url.getPort() : secure ? 443 : 80;
        return Optional.of(new HostPattern(url.getHost().toLowerCase(Locale.ROOT), port));
    }

    public boolean isWildcard() {
        return host.startsWith("*");
    }

    /** Whether everything that {@code other} means is meant by this too. */
    public boolean covers(HostPattern other) {
        boolean hostCovered = host.equals(other.host) || (isWildcard() && other.host.endsWith(host.substring(1)));
        return hostCovered && (port == ANY_PORT || port == other.port);
    }

    public boolean isCoveredBy(Collection<HostPattern> patterns) {
        return patterns.stream().anyMatch(pattern -> pattern.covers(this));
    }

    @Override
    public String toString() {
        return port == ANY_PORT ? host : host + ":" + port;
    }
}
