package dev.isobar.cli.harness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.isobar.actors.settings.Settings;
import dev.isobar.api.harness.ApiClient;
import dev.isobar.api.harness.TestVenues;
import dev.isobar.cli.Main;
import dev.isobar.simulator.Simulator;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** {@code isobar serve} in a JVM of its own, on loopback, with the simulator for every service. */
public final class NodeProcess implements AutoCloseable {
    /** Quick to start, and light on a small machine. */
    public static final List<String> SMALL_JVM = List.of("-Xmx512m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1");

    private final Path dataDir;
    private final int httpPort = freePort();
    private final List<String> jvmOptions;
    private final Map<String, String> environment = new HashMap<>();
    private Process process;
    private List<String> program = thisBuild();
    private List<String> prefix = List.of();

    public NodeProcess(Path dataDir, Simulator simulator, List<String> jvmOptions, Map<String, String> settings) {
        this.dataDir = dataDir;
        this.jvmOptions = jvmOptions;
        environment.putAll(simulator.environment());
        environment.putAll(Map.of("ISOBAR_ADMIN_TOKEN", ApiClient.ADMIN_TOKEN, "ISOBAR_MARKET_POLL", "2s"));
        environment.putAll(settings);
        TestVenues.installStrategies(dataDir);
    }

    public static int freePort() {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static List<String> thisBuild() {
        return List.of(
                "-Disobar.home=" + Settings.home(), "-cp", System.getProperty("java.class.path"), Main.class.getName());
    }

    /** From its next start on, Java is run by this command, which must replace itself with it. */
    public void runBehind(List<String> command) {
        prefix = command;
    }

    public void useThisBuild() {
        program = thisBuild();
    }

    /** From its next start on, it runs a built checkout of 0.1.0. */
    public void useFirstRelease(Path checkout) {
        program = List.of(
                "-Disobar.home=" + checkout,
                "-cp",
                checkout.resolve("api/target/lib") + "/*",
                "dev.isobar.api.cli.Main");
    }

    public NodeProcess start() {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--enable-native-access=ALL-UNNAMED",
                "--sun-misc-unsafe-memory-access=allow"));
        command.addAll(jvmOptions);
        command.addAll(program);
        command.addAll(List.of("serve", "--port", Integer.toString(httpPort), "--data", dataDir.toString()));
        command.addAll(0, prefix);
        ProcessBuilder builder = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(
                        dataDir.resolve("node.log").toFile()));
        builder.environment().keySet().removeIf(name -> name.startsWith("ISOBAR_"));
        builder.environment().putAll(environment);
        try {
            process = builder.start();
            return this;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public NodeProcess awaitReady() {
        await().atMost(ApiClient.PATIENCE)
                .pollInterval(Duration.ofMillis(250))
                .failFast(() -> assertThat(isAlive()).as(this::log).isTrue())
                .ignoreException(UncheckedIOException.class)
                .until(() -> api().get("/readyz").status() == 200);
        return this;
    }

    public ApiClient api() {
        return new ApiClient(URI.create("http://127.0.0.1:" + httpPort), ApiClient.ADMIN_TOKEN);
    }

    /** As the API names it, if it is in a cluster. */
    public String name() {
        return environment.getOrDefault("ISOBAR_CLUSTER_HOST", "127.0.0.1") + ":"
                + environment.get("ISOBAR_CLUSTER_PORT");
    }

    public Path dataDir() {
        return dataDir;
    }

    public long pid() {
        return process.pid();
    }

    public boolean isAlive() {
        return process != null && process.isAlive();
    }

    /** Such as KILL, TERM, STOP or CONT. */
    public NodeProcess signal(String name) {
        try {
            new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid())
                    .start()
                    .onExit()
                    .join();
            return this;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public int awaitExit() {
        process.onExit()
                .completeOnTimeout(process, ApiClient.PATIENCE.toSeconds(), TimeUnit.SECONDS)
                .join();
        assertThat(isAlive()).as(this::log).isFalse();
        return process.exitValue();
    }

    public String log() {
        try {
            return Files.readString(dataDir.resolve("node.log"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        if (isAlive()) {
            process.destroyForcibly().onExit().join();
        }
    }
}
