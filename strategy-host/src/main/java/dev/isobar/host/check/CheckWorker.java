package dev.isobar.host.check;

import com.caoccao.javet.enums.JSRuntimeType;
import com.caoccao.javet.exceptions.JavetException;
import com.caoccao.javet.interop.V8Host;
import com.caoccao.javet.interop.V8Runtime;
import com.caoccao.javet.interop.loader.IJavetLibLoadingListener;
import com.caoccao.javet.interop.loader.JavetLibLoader;
import com.caoccao.javet.interop.options.V8RuntimeOptions;
import com.caoccao.javet.values.reference.V8Module;
import com.caoccao.javet.values.reference.V8ValueFunction;
import com.caoccao.javet.values.reference.V8ValueObject;
import dev.isobar.host.compile.HostJson;
import dev.isobar.host.compile.NativeLibraries;
import dev.isobar.host.compile.SourceFolder;
import dev.isobar.host.compile.SourceText;
import dev.isobar.host.compile.WorkerProcess;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The main class of the process that keeps TypeScript loaded. It runs on V8, which needs no warming up: GraalJS takes
 * ten times as long over a first check. Only the compiler runs here, and never a strategy.
 */
public final class CheckWorker {
    public static final String TYPESCRIPT_VERSION = "5.9.3";

    /** The system property that limits V8's heap. */
    public static final String HEAP_MEGABYTES = "isobar.checker.heap-megabytes";

    static final String TYPESCRIPT = "/META-INF/resources/webjars/typescript/" + TYPESCRIPT_VERSION + "/lib/";

    /** {@code root} is set for a strategy that takes types from libraries. */
    public record Question(String requestJson, @Nullable String root, long maxFileBytes) {}

    /** {@code looked} has the files under the root that the findings depend on. */
    public record Answer(String findingsJson, Set<String> looked) {}

    private final CheckerFiles files = new CheckerFiles();
    private final V8Host host;
    private @Nullable V8ValueFunction checker;

    private CheckWorker(V8Host host) {
        this.host = host;
    }

    private V8ValueFunction install() throws JavetException {
        V8Runtime v8 = host.createV8Runtime();
        v8.getExecutor(SourceText.classpath(TYPESCRIPT + "typescript.js").orElseThrow())
                .executeVoid();
        V8Module module = v8.getExecutor(SourceText.resource("check/checker.js").orElseThrow())
                .setResourceName("checker.js")
                .compileV8Module();
        module.executeVoid();
        V8ValueObject boundFiles = v8.createV8ValueObject();
        boundFiles.bind(files);
        return ((V8ValueObject) module.getNamespace())
                .invoke("default", v8.getGlobalObject().get("ts"), boundFiles);
    }

    public static void main(String[] args) {
        V8RuntimeOptions.V8_FLAGS
                .setUseStrict(false)
                .setMaxHeapSize(Integer.getInteger(HEAP_MEGABYTES))
                .setCustomFlags("--stack-size=16000");
        V8Host host;
        try {
            host = load();
        } catch (IOException | JavetException | UnsatisfiedLinkError e) {
            System.out.println(NativeLibraries.cannotLoad("V8", System.getProperty("java.io.tmpdir"), e));
            return;
        }
        CheckWorker worker = new CheckWorker(host);
        WorkerProcess.serve(line -> HostJson.write(worker.check(HostJson.read(line, Question.class))));
    }

    private static V8Host load() throws IOException, JavetException {
        V8Host host = NativeLibraries.load(folder -> {
            JavetLibLoader.setLibLoadingListener(new IJavetLibLoadingListener() {
                @Override
                public File getLibPath(JSRuntimeType type) {
                    return folder.toFile();
                }
            });
            return V8Host.getV8Instance();
        });
        if (!host.isLibraryLoaded()) {
            throw host.getLastException();
        }
        return host;
    }

    private Answer check(Question question) {
        Set<String> looked = new HashSet<>();
        files.confineTo(
                question.root() == null
                        ? null
                        : new SourceFolder(
                                Path.of(question.root()),
                                question.maxFileBytes(),
                                file -> looked.add(file.toString())));
        try {
            if (checker == null) {
                checker = install();
            }
            return new Answer(checker.callString(null, question.requestJson()), looked);
        } catch (JavetException e) {
            throw new IllegalStateException(e.getMessage(), e);
        }
    }
}
