package dev.isobar.host.net;

import com.typesafe.config.Config;
import dev.isobar.core.BadInputException;
import java.net.URI;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/** The operator's terms for {@code fetch}; conf/strategies.conf explains each. */
public record FetchPolicy(List<HostPattern> granted, Duration timeout, int bodyBytes, int redirects) {
    public static FetchPolicy from(Config fetch) {
        return new FetchPolicy(
                fetch.getStringList("allow").stream()
                        .map(host -> HostPattern.parse(host)
                                .orElseThrow(() -> new BadInputException("isobar.strategies.fetch.allow has \"" + host
                                        + "\". Write a host or host:port, with no scheme or path.")))
                        .toList(),
                fetch.getDuration("timeout"),
                Math.toIntExact(fetch.getBytes("body-size")),
                fetch.getInt("redirects"));
    }

    /** Why a strategy that holds {@code asked} may not request a URL, if it may not. */
    public Optional<String> refusal(URI url, Collection<HostPattern> asked) {
        HostPattern target = HostPattern.of(url).orElse(null);
        if (target == null || url.getUserInfo() != null) {
            return Optional.of("only http and https URLs with a host and no credentials are allowed");
        }
        if (!target.isCoveredBy(asked)) {
            return Optional.of("no net permission for " + target
                    + ": the manifest does not ask for it in permissions.net, or it was revoked");
        }
        if (!target.isCoveredBy(granted)) {
            return Optional.of("no net permission for " + target
                    + ": the operator has not granted it in isobar.strategies.fetch.allow");
        }
        return Optional.empty();
    }

    /** Whether a grant without a wildcard covers it. Only such a grant allows a private address. */
    public boolean grantsByName(HostPattern target) {
        return granted.stream().anyMatch(grant -> !grant.isWildcard() && grant.covers(target));
    }
}
