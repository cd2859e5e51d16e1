package dev.isobar.host;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.host.check.CheckWorker;
import dev.isobar.host.compile.CompiledModule;
import dev.isobar.host.compile.ContentCache;
import dev.isobar.host.compile.Diagnostic;
import dev.isobar.host.compile.FileStamps;
import dev.isobar.host.compile.HostJson;
import dev.isobar.host.compile.Sha256;
import dev.isobar.host.compile.SourceFolder;
import dev.isobar.host.compile.SourceText;
import dev.isobar.host.compile.StampedCache;
import dev.isobar.host.compile.WorkerProcess;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs the real TypeScript checker over compiled strategies, one at a time, in a child process that stays warm.
 * Results are cached by content, in memory and on disk, and a cached one needs no process. One that depends on
 * libraries' types is kept in memory only, until those change.
 */
public final class TypeChecker implements AutoCloseable {
    /** Too many checks are waiting. Try again later. */
    public static final class Busy extends RuntimeException {
        private Busy(int queue) {
            super(
                    "The type checker has " + queue
                            + " checks waiting (isobar.strategies.checker.queue). Try again shortly.",
                    null,
                    false,
                    false);
        }
    }

    private static final Logger LOG = LoggerFactory.getLogger(TypeChecker.class);
    private static final int MAX_DIAGNOSTICS = 200;

    /** How Isobar's global types begin. A copy of them in a user's folder would declare everything twice. */
    private static final String AMBIENT_HEADER = "// Isobar's strategy API";

    private static final List<Module> AMBIENT = Stream.of(
                    "lib/types.d.ts", "lib/web.d.ts", "lib/web-additions.d.ts", "lib/events.d.ts", "lib/signals.d.ts")
            .map(path -> new Module(
                    "#" + path,
                    SourceText.resource("std/" + path).orElseThrow(),
                    Map.of(),
                    Map.of("./web.d.ts", "", "./web-additions.d.ts", "", "./events.d.ts", "", "./signals.d.ts", "")))
            .toList();

    private static final String VERSION = CheckWorker.TYPESCRIPT_VERSION
            + SourceText.resource("check/checker.js").orElseThrow();

    private record Module(String path, String source, Map<String, String> types, Map<String, String> references) {}

    private record Request(JsonNode options, List<Module> modules) {}

    private final HostSettings.Checker settings;
    private final ContentCache cache;
    private final StampedCache<String> withLibraries = new StampedCache<>(String::length);
    private final Consumer<Path> onLook;
    private final long maxFileBytes;
    private final WorkerProcess worker;
    private final ThreadPoolExecutor queue;

    public TypeChecker(HostSettings settings, Path cacheDir) {
        this(settings, cacheDir, _ -> {});
    }

    /** {@code onLook} is told of each file of a library that a result depends on. */
    public TypeChecker(HostSettings settings, Path cacheDir, Consumer<Path> onLook) {
        this.onLook = onLook;
        this.maxFileBytes = settings.libraries().bytes();
        this.settings = settings.checker();
        this.cache = new ContentCache(cacheDir.resolve("checked"));
        this.worker = new WorkerProcess(
                CheckWorker.class,
                List.of(
                        "-Xmx512m",
                        "-XX:TieredStopAtLevel=1",
                        "-D" + CheckWorker.HEAP_MEGABYTES + "=" + (this.settings.heapBytes() >> 20)),
                this.settings.keepWarm());
        this.queue = new ThreadPoolExecutor(
                1,
                1,
                0,
                TimeUnit.MINUTES,
                new ArrayBlockingQueue<>(this.settings.queue()),
                Thread.ofPlatform().name("isobar-type-checker").daemon().factory());
    }

    /** The diagnostics, none if the strategy is sound. Does not wait for the checker. Fails with {@link Busy}. */
    public CompletionStage<List<Diagnostic>> check(CompiledStrategy strategy) {
        Path root = strategy.librariesRoot();
        var question = new CheckWorker.Question(
                HostJson.write(requestFor(strategy)), root == null ? null : root.toString(), maxFileBytes);
        Optional<String> known = known(question);
        if (known.isPresent()) {
            return CompletableFuture.completedFuture(diagnostics(strategy, known.get()));
        }
        try {
            return CompletableFuture.supplyAsync(() -> run(strategy, question), queue);
        } catch (RejectedExecutionException e) {
            return CompletableFuture.failedFuture(new Busy(settings.queue()));
        }
    }

    /** Once loaded, TypeScript stays so until {@link #close}. */
    public void keepWarm() {
        worker.keepRunning();
    }

    /** Starts loading TypeScript, for a caller that has a strategy to compile first. Does not wait. */
    public void warmUp() {
        queue.execute(() -> {
            try {
                String request = HostJson.write(new Request(HostJson.MAPPER.createObjectNode(), AMBIENT));
                worker.ask(HostJson.write(new CheckWorker.Question(request, null, maxFileBytes)), settings.timeout());
            } catch (WorkerProcess.GaveUp e) {
                LOG.debug("The type checker did not warm up, and the first check will say why", e);
            }
        });
    }

    private static String keyOf(CheckWorker.Question question) {
        return Sha256.of(VERSION, question.requestJson(), String.valueOf(question.root()));
    }

    private Optional<String> known(CheckWorker.Question question) {
        return question.root() == null ? cache.get(keyOf(question)) : withLibraries.get(keyOf(question), onLook);
    }

    private String ask(CheckWorker.Question question) throws WorkerProcess.GaveUp {
        FileStamps read = new FileStamps();
        Consumer<Path> note = onLook.andThen(read::note);
        String root = question.root();
        if (root != null) {
            new SourceFolder(Path.of(root), maxFileBytes, note).noteInstalls();
        }
        var answer = HostJson.read(worker.ask(HostJson.write(question), settings.timeout()), CheckWorker.Answer.class);
        if (root == null) {
            cache.put(keyOf(question), answer.findingsJson());
        } else {
            answer.looked().stream().map(Path::of).forEach(note);
            withLibraries.put(keyOf(question), answer.findingsJson(), read);
        }
        return answer.findingsJson();
    }

    private List<Diagnostic> run(CompiledStrategy strategy, CheckWorker.Question question) {
        try {
            // An equal request may have been ahead in the queue.
            Optional<String> known = known(question);
            return diagnostics(strategy, known.isPresent() ? known.get() : ask(question));
        } catch (WorkerProcess.GaveUp e) {
            LOG.warn("The type checker gave up on {}: {}", strategy.id(), e.getMessage());
            return List.of(Diagnostic.at(
                    strategy.modules().getFirst().path(),
                    "",
                    1,
                    1,
                    e.reachedLimit()
                            ? "The type checker ran out of time or memory (isobar.strategies.checker). Simplify the types."
                            : "The type checker failed: " + e.getMessage()));
        }
    }

    private static Request requestFor(CompiledStrategy strategy) {
        Stream<Module> own = strategy.modules().stream()
                .filter(module ->
                        AMBIENT.stream().noneMatch(ambient -> ambient.path().equals(module.path())))
                .map(module -> new Module(
                        module.path(),
                        module.source().startsWith(AMBIENT_HEADER) ? "" : module.source(),
                        module.types(),
                        module.references()));
        return new Request(
                HostJson.read(strategy.compilerOptions(), JsonNode.class),
                Stream.concat(AMBIENT.stream(), own).toList());
    }

    private static List<Diagnostic> diagnostics(CompiledStrategy strategy, String findings) {
        Map<String, String> sources =
                strategy.modules().stream().collect(Collectors.toMap(CompiledModule::path, CompiledModule::source));
        return HostJson.read(findings, JsonNode.class)
                .valueStream()
                .limit(MAX_DIAGNOSTICS)
                .map(finding -> {
                    String file = finding.path("file").asText();
                    return Diagnostic.at(
                                    file,
                                    sources.getOrDefault(file, ""),
                                    finding.path("line").asInt(),
                                    finding.path("column").asInt(),
                                    finding.path("message").asText())
                            .withCode(finding.path("code").asInt());
                })
                .toList();
    }

    @Override
    public void close() {
        queue.shutdownNow();
        worker.close();
    }
}
