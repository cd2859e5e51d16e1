package dev.isobar.host.compile;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.host.compile.SourceTree.Refusal;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;

/** Runs one build in an esbuild process of its own, which must ask before it loads a module, and writes no file. */
final class Esbuild {
    static final String VERSION = "0.23.1";

    private static final Pattern FILE_BUSY = Pattern.compile("error[=:] ?26\\b");
    private static final int MAX_STARTS = 20;
    private static final Duration BETWEEN_STARTS = Duration.ofMillis(50);

    /** A {@link Refusal} from either method is an error at the import that led there. */
    interface Modules {
        /** Asked for each specifier that does not start with a dot. Empty leaves it to esbuild's own resolver. */
        Optional<Name> resolve(String specifier, Name importer);

        /** Empty lets esbuild read the file itself. */
        Optional<Contents> load(Name module);
    }

    /** In the namespace {@code file} the path is absolute. The entry's importer is in none. */
    record Name(String namespace, String path) {}

    @SuppressWarnings("ArrayRecordComponent") // Passed straight on, and never compared.
    record Contents(byte[] bytes, String loader, Path resolvesFrom) {}

    /** The line counts from 1 and the column from 0. {@code hint} may be empty. */
    record Mistake(String text, String hint, String file, int line, int column, String lineText) {}

    /** The code and its map are empty if there is a mistake. */
    record Result(String code, String sourceMap, List<Mistake> mistakes) {}

    private final String chosenProgram;
    private final Duration timeout;

    /** With an empty {@code chosenProgram}, the one that Isobar ships is run. */
    Esbuild(String chosenProgram, Duration timeout) {
        this.chosenProgram = chosenProgram;
        this.timeout = timeout;
    }

    /** An exception's message continues "esbuild failed: ". */
    Result build(String entry, List<String> flags, Path workingFolder, Modules modules) throws IOException {
        Process process = start();
        CompletableFuture<Process> deadline = process.onExit().orTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS);
        var _ = deadline.exceptionally(_ -> process.destroyForcibly());
        try (DataInputStream in = new DataInputStream(process.getInputStream())) {
            String version = new String(EsbuildPacket.readFrame(in), StandardCharsets.UTF_8);
            if (!version.equals(VERSION)) {
                throw new IOException("it is version " + version);
            }
            new EsbuildPacket(0, true, request(entry, flags, workingFolder)).write(process.getOutputStream());
            EsbuildPacket packet = EsbuildPacket.read(in);
            for (; packet.isRequest(); packet = EsbuildPacket.read(in)) {
                new EsbuildPacket(packet.id(), false, answer(packet.value(), modules)).write(process.getOutputStream());
            }
            return resultOf(packet.value());
        } catch (IOException e) {
            throw new IOException(
                    deadline.isCompletedExceptionally()
                            ? "it took over " + timeout.toSeconds() + " s (isobar.strategies.compiler.timeout)"
                            : Objects.requireNonNullElse(e.getMessage(), "its process ended")
                                    + (chosenProgram.isEmpty()
                                            ? ""
                                            : ". isobar.strategies.compiler.esbuild must name version " + VERSION),
                    e);
        } finally {
            process.destroyForcibly();
        }
    }

    private Process start() throws IOException {
        try {
            return chosenProgram.isEmpty()
                    ? NativeLibraries.load(folder -> launch(unpackInto(folder).toString()))
                    : launch(chosenProgram);
        } catch (UncheckedIOException e) {
            throw requireNonNull(e.getCause());
        }
    }

    private static Process launch(String program) {
        ProcessBuilder builder =
                new ProcessBuilder(program, "--service=" + VERSION).redirectError(ProcessBuilder.Redirect.DISCARD);
        WorkerProcess.withholdEnvironment(builder);
        for (int attempt = 1; ; attempt++) {
            try {
                return builder.start();
            } catch (IOException e) {
                // A process that another thread is starting holds the new file open for a moment, and Linux then
                // refuses to run it.
                if (attempt == MAX_STARTS
                        || !FILE_BUSY.matcher(String.valueOf(e.getMessage())).find()) {
                    throw new UncheckedIOException(e);
                }
                LockSupport.parkNanos(BETWEEN_STARTS.toNanos());
            }
        }
    }

    private static Path unpackInto(Path folder) {
        String system = System.getProperty("os.name");
        boolean windows = system.startsWith("Windows");
        String platform =
                (windows ? "win32" : system.startsWith("Mac") ? "darwin" : system.toLowerCase(Locale.ROOT)) + "-"
                        + System.getProperty("os.arch")
                                .replaceFirst("amd64|x86_64", "x64")
                                .replace("aarch64", "arm64");
        String resource = "/META-INF/resources/_static/%s/%s/%s"
                .formatted(platform, VERSION, windows ? "esbuild.exe" : "bin/esbuild");
        try (InputStream program = Esbuild.class.getResourceAsStream(resource)) {
            if (program == null) {
                throw new IOException(("Isobar ships none for %s. Run \"npm install esbuild@%s\", and set"
                                + " isobar.strategies.compiler.esbuild to the path of node_modules/@esbuild/%1$s/bin/esbuild")
                        .formatted(platform, VERSION));
            }
            Path file = folder.resolve(windows ? "esbuild.exe" : "esbuild");
            Files.copy(program, file);
            // If this fails, so does the start, which says why.
            var _ = file.toFile().setExecutable(true);
            return file;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static JsonNode request(String entry, List<String> flags, Path workingFolder) {
        ObjectNode request = HostJson.MAPPER
                .createObjectNode()
                .put("command", "build")
                .put("key", 0)
                .put("context", false)
                .put("write", false)
                .put("absWorkingDir", workingFolder.toString())
                .putNull("stdinContents")
                .putNull("stdinResolveDir");
        request.putArray("nodePaths");
        request.putArray("entries").addArray().add("").add(entry);
        flags.forEach(request.putArray("flags").add("--log-level=silent")::add);
        ObjectNode plugin = request.putArray("plugins")
                .addObject()
                .put("name", "isobar")
                .put("onStart", false)
                .put("onEnd", false);
        plugin.putArray("onResolve")
                .addObject()
                .put("id", 0)
                .put("filter", "^[^.]")
                .put("namespace", "");
        plugin.putArray("onLoad").addObject().put("id", 1).put("filter", ".*").put("namespace", "");
        return request;
    }

    private static JsonNode answer(JsonNode request, Modules modules) {
        ObjectNode answer = HostJson.MAPPER.createObjectNode();
        ArrayNode errors = answer.putArray("errors");
        answer.putArray("warnings");
        String namespace = request.path("namespace").asText();
        String path = request.path("path").asText();
        try {
            switch (request.path("command").asText()) {
                case "on-resolve" ->
                    modules.resolve(
                                    path,
                                    new Name(namespace, request.path("importer").asText()))
                            .ifPresent(found ->
                                    answer.put("namespace", found.namespace()).put("path", found.path()));
                case "on-load" ->
                    modules.load(new Name(namespace, path))
                            .ifPresent(contents -> answer.put("contents", contents.bytes())
                                    .put("loader", contents.loader())
                                    .put("resolveDir", contents.resolvesFrom().toString()));
                default -> {}
            }
        } catch (Refusal e) {
            errors.addObject()
                    .put("id", "")
                    .put("pluginName", "isobar")
                    .put("text", e.getMessage())
                    .put("detail", -1)
                    .putNull("location")
                    .putArray("notes");
        }
        return answer;
    }

    private static Result resultOf(JsonNode response) throws IOException {
        if (response.has("error")) {
            throw new IOException(response.path("error").asText());
        }
        String code = "";
        String sourceMap = "";
        for (JsonNode file : response.path("outputFiles")) {
            String text = new String(file.path("contents").binaryValue(), StandardCharsets.UTF_8);
            if (file.path("path").asText().endsWith(".map")) {
                sourceMap = text;
            } else {
                code = text;
            }
        }
        return new Result(
                code,
                sourceMap,
                response.path("errors").valueStream().map(Esbuild::mistakeOf).toList());
    }

    private static Mistake mistakeOf(JsonNode error) {
        JsonNode at = error.path("location");
        return new Mistake(
                error.path("text").asText(),
                error.path("notes").path(0).path("text").asText(),
                at.path("file").asText(),
                at.path("line").asInt(1),
                at.path("column").asInt(),
                at.path("lineText").asText());
    }
}
