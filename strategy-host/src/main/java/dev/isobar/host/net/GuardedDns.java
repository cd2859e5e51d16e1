package dev.isobar.host.net;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Locale;
import org.apache.hc.client5.http.SystemDefaultDnsResolver;

/**
 * Refuses a host with a private address, unless the operator granted it by name. The client connects to the very
 * addresses that were checked, so a name cannot be public for the check and private for the connection.
 */
public final class GuardedDns extends SystemDefaultDnsResolver {
    private final FetchPolicy policy;

    public GuardedDns(FetchPolicy policy) {
        this.policy = policy;
    }

    @Override
    public List<InetSocketAddress> resolve(String host, int port) throws UnknownHostException {
        List<InetAddress> addresses = List.of(resolve(host));
        String name = host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host;
        if (!addresses.stream().allMatch(Addresses::isPublic)
                && !policy.grantsByName(new HostPattern(name.toLowerCase(Locale.ROOT), port))) {
            throw new UnknownHostException(
                    host + " has a private address, which isobar.strategies.fetch.allow must grant by name");
        }
        return addresses.stream()
                .map(address -> new InetSocketAddress(address, port))
                .toList();
    }
}
