package dev.isobar.bench;

import static java.util.Objects.requireNonNull;

import dev.isobar.actors.Folders;
import dev.isobar.api.harness.ApiClient;
import dev.isobar.api.harness.TestVenues;
import dev.isobar.cli.harness.NodeProcess;
import dev.isobar.simulator.Venue;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A server in a process of its own, with the launcher's options, and the simulator that feeds it. */
final class LoadedNode implements AutoCloseable {
    private static final int STARTS_AT_ONCE = 16;

    final TestVenues venues = new TestVenues();
    final List<Venue> events;
    final NodeProcess process;

    private int sessionCount;

    LoadedNode(int eventCount, List<String> extraOptions, Map<String, String> environment) {
        events = IntStream.range(0, eventCount)
                .mapToObj(n -> venues.list("london"))
                .toList();
        Map<String, String> settings = new HashMap<>(Map.of("ISOBAR_MARKET_POLL", "20s"));
        settings.putAll(environment);
        process = new NodeProcess(
                Folders.temporary("isobar-bench"),
                venues.simulator(),
                Stream.concat(Tools.launcherOptions().stream(), extraOptions.stream())
                        .toList(),
                settings);
        try {
            for (String name : List.of("sum-asks.ts", "flaky.ts", "first-tick.ts")) {
                Files.copy(
                        Tools.RESOURCES.resolve("strategies/" + name),
                        process.dataDir().resolve("shared/strategies/" + name));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        process.start().awaitReady();
    }

    /** Starts sessions, spread over the events, until there are so many. */
    void growTo(int total, String strategy) {
        Semaphore slots = new Semaphore(STARTS_AT_ONCE);
        ApiClient api = process.api();
        IntStream.range(sessionCount, total)
                .mapToObj(n -> {
                    slots.acquireUninterruptibly();
                    return CompletableFuture.runAsync(
                                    () -> api.start(
                                            "s" + n,
                                            strategy,
                                            events.get(n % events.size()).slug()),
                                    Thread::startVirtualThread)
                            .whenComplete((done, failure) -> slots.release());
                })
                .toList()
                .forEach(CompletableFuture::join);
        sessionCount = total;
    }

    int sessionCount() {
        return sessionCount;
    }

    /** Stops the newest sessions until there are so many. */
    void shrinkTo(int total) {
        ApiClient api = process.api();
        IntStream.range(total, sessionCount)
                .forEach(n -> api.post("sessions/s" + n + "/stop", Map.of()).expect(200));
        sessionCount = total;
    }

    /** The node's metrics, by name with labels. */
    Map<String, Double> metrics() {
        return process.api()
                .get("/metrics")
                .text()
                .lines()
                .filter(line -> !line.startsWith("#"))
                .collect(Collectors.toMap(
                        line -> line.substring(0, line.lastIndexOf(' ')),
                        line -> Double.parseDouble(line.substring(line.lastIndexOf(' ')))));
    }

    double metric(String name) {
        return requireNonNull(metrics().get(name), name);
    }

    /** Each class with its count and bytes, after a full collection, and the total last. */
    List<String> liveObjects() {
        return Tools.output(Tools.jdkTool("jcmd"), Long.toString(process.pid()), "GC.class_histogram")
                .lines()
                .map(String::strip)
                .toList();
    }

    static double heapKib(List<String> liveObjects) {
        return Double.parseDouble(liveObjects.getLast().split("\\s+", -1)[2]) / 1024;
    }

    @Override
    public void close() {
        process.close();
        venues.close();
        Folders.delete(process.dataDir());
    }
}
