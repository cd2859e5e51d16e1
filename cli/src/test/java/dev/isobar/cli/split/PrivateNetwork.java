package dev.isobar.cli.split;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Hosts in network namespaces on one bridge, with links that nftables can cut. It needs root, iproute2, nftables and socat. No
 * route leads out of it, and the machine's own network is not touched: ports on loopback are relayed through Unix sockets.
 */
final class PrivateNetwork implements AutoCloseable {
    /** A relay ends by itself after this long, should the JVM be killed. */
    private static final String RELAY_SECONDS = "1200";

    /** {@code pid} is of the process that keeps its namespace alive. */
    record Host(long pid, String address) {
        /** What to put before a command, to run it on this host. */
        List<String> entering() {
            return List.of("nsenter", "--net", "--target", Long.toString(pid));
        }

        void run(String command) {
            PrivateNetwork.run(entering(), command);
        }
    }

    /** What becomes of a packet on a link that is cut. */
    enum Cut {
        /** As with a pulled cable: nobody is told. */
        DROP("drop"),
        /** As with a firewall: the port looks closed, just as if its process had died. */
        RESET("tcp flags & rst == 0 reject with tcp reset");

        private final String verdict;

        Cut(String verdict) {
            this.verdict = verdict;
        }
    }

    private final Path sockets;
    private final List<Process> processes = new ArrayList<>();
    private final List<Host> hosts = new ArrayList<>();
    private final Host bridge;

    /** {@code sockets} is a folder with a short path. */
    PrivateNetwork(Path sockets) {
        this.sockets = sockets;
        this.bridge = namespace("");
        bridge.run("ip link add name br0 up type bridge");
    }

    /** Its address is one of those set aside for documentation. */
    Host addHost() {
        Host host = namespace("192.0.2." + (hosts.size() + 1));
        hosts.add(host);
        bridge.run("ip link add name port%d up master br0 type veth peer name eth0 netns %d"
                .formatted(hosts.size(), host.pid()));
        host.run("ip address add " + host.address() + "/24 dev eth0");
        host.run("ip link set eth0 up");
        host.run("ip link set lo up");
        host.run("nft add table ip cuts");
        host.run("nft add chain ip cuts input { type filter hook input priority 0 ; }");
        return host;
    }

    /** It lasts until {@code cat} loses its input, so no longer than this JVM. */
    private Host namespace(String address) {
        Process holder = start(List.of("unshare", "--net", "cat"));
        Path own = Path.of("/proc/self/ns/net");
        Path its = Path.of("/proc/" + holder.pid() + "/ns/net");
        await().failFast("unshare --net failed. It needs root", () -> !holder.isAlive())
                .until(() -> !Files.readSymbolicLink(its).equals(Files.readSymbolicLink(own)));
        return new Host(holder.pid(), address);
    }

    /** No packet passes between the two, either way. */
    void cut(Host one, Host other, Cut how) {
        block(one, other, how.verdict);
        block(other, one, how.verdict);
    }

    /** {@code from} can no longer reach that port of {@code to}. Connections that {@code to} makes work as before. */
    void cutOneWay(Host from, Host to, int port) {
        block(from, to, "tcp dport " + port + " drop");
    }

    private static void block(Host from, Host to, String rule) {
        to.run("nft add rule ip cuts input ip saddr " + from.address() + " " + rule);
    }

    void heal() {
        hosts.forEach(host -> host.run("nft flush chain ip cuts input"));
    }

    /** The host finds this machine's loopback port on its own loopback, whatever is cut. */
    void relayInto(Host host, int port) {
        relay(host.entering(), List.of(), port);
    }

    /** The reverse. */
    void relayOutOf(Host host, int port) {
        relay(List.of(), host.entering(), port);
    }

    private void relay(List<String> client, List<String> server, int port) {
        Path socket = sockets.resolve(processes.size() + ".sock");
        socat(server, "UNIX-LISTEN:" + socket + ",fork,backlog=128", "TCP:127.0.0.1:" + port + ",nodelay");
        socat(
                client,
                "TCP-LISTEN:" + port + ",bind=127.0.0.1,reuseaddr,fork,backlog=128,nodelay",
                "UNIX-CONNECT:" + socket);
    }

    private void socat(List<String> where, String listen, String connect) {
        start(Stream.concat(where.stream(), Stream.of("timeout", RELAY_SECONDS, "socat", listen, connect))
                .toList());
    }

    /** It is ended with the network. */
    Process start(List<String> command) {
        try {
            processes.add(new ProcessBuilder(command)
                    .redirectErrorStream(true)
                    .redirectOutput(ProcessBuilder.Redirect.appendTo(
                            sockets.resolve("processes.log").toFile()))
                    .start());
            return processes.getLast();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void run(List<String> where, String command) {
        try {
            Process process = new ProcessBuilder(Stream.concat(where.stream(), Stream.of(command.split(" ")))
                            .toList())
                    .redirectErrorStream(true)
                    .start();
            String said = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            assertThat(process.onExit().join().exitValue())
                    .as("%s: %s", command, said)
                    .isZero();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        for (Process process : processes.reversed()) {
            List<ProcessHandle> children = process.descendants().toList();
            process.destroyForcibly().onExit().join();
            children.forEach(ProcessHandle::destroyForcibly);
        }
    }
}
