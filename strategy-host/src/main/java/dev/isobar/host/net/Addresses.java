package dev.isobar.host.net;

import java.math.BigInteger;
import java.net.InetAddress;
import java.util.List;
import java.util.stream.Stream;

/** Tells the public internet from loopback, private and other local addresses. */
public final class Addresses {
    private record Block(InetAddress network, int bits) {
        static Block parse(String cidr) {
            int slash = cidr.indexOf('/');
            return new Block(
                    InetAddress.ofLiteral(cidr.substring(0, slash)), Integer.parseInt(cidr.substring(slash + 1)));
        }

        boolean contains(InetAddress address) {
            return address.getAddress().length == network.getAddress().length
                    && prefix(address).equals(prefix(network));
        }

        private BigInteger prefix(InetAddress address) {
            return new BigInteger(1, address.getAddress()).shiftRight(address.getAddress().length * Byte.SIZE - bits);
        }
    }

    /** This host, private and shared networks, link-local, reserved and multicast. */
    private static final List<Block> NOT_PUBLIC = Stream.of(
                    "0.0.0.0/8",
                    "10.0.0.0/8",
                    "100.64.0.0/10",
                    "127.0.0.0/8",
                    "169.254.0.0/16",
                    "172.16.0.0/12",
                    "192.0.0.0/24",
                    "192.168.0.0/16",
                    "198.18.0.0/15",
                    "224.0.0.0/3",
                    // All of IPv6 but 2000::/3, and within that the tunnels, which can wrap any IPv4 address.
                    "::/3",
                    "4000::/2",
                    "8000::/1",
                    "2001::/32",
                    "2002::/16")
            .map(Block::parse)
            .toList();

    private Addresses() {}

    public static boolean isPublic(InetAddress address) {
        return NOT_PUBLIC.stream().noneMatch(block -> block.contains(address));
    }
}
