package dev.isobar.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.spi.ToolProvider;

/**
 * Copies the Graal compiler into a form that the JDK's start-up cache can hold.
 *
 * <p>The JDK uses no cache at all with {@code --upgrade-module-path}, which the compiler needs because it replaces a module of
 * the JDK. Without its descriptor it is an ordinary module, named after its file, and Truffle also finds it under its former
 * name, {@code jdk.internal.vm.compiler}. That holds for the pinned version. {@link PriceTrainingRun} fails if it does not, and
 * the launcher then goes on without a cache.
 */
public final class CacheableCompiler {
    private static final String PLUGIN = "dev.isobar.graal.TrustedCompiler";

    private CacheableCompiler() {}

    /** The arguments are the compiler's jar, the copy to make, and a folder to work in. */
    public static void main(String[] args) throws IOException {
        Path copy = Files.copy(Path.of(args[0]), Path.of(args[1]));
        Path plugin = compilePlugin(args[0], Path.of(args[2]));
        try (FileSystem jar = FileSystems.newFileSystem(copy)) {
            Files.delete(jar.getPath("module-info.class"));
            Path inJar = jar.getPath(PLUGIN.replace('.', '/') + ".class");
            Files.createDirectories(inJar.getParent());
            Files.copy(plugin, inJar);
            Files.writeString(
                    jar.getPath("META-INF/services/jdk.graal.compiler.hotspot.meta.HotSpotInvocationPluginProvider"),
                    PLUGIN);
        }
    }

    /** The build cannot, since the plugin uses classes that the JDK hides from a build for a given release. */
    private static Path compilePlugin(String compilerJar, Path folder) throws IOException {
        Path source = folder.resolve("TrustedCompiler.java");
        try (InputStream text =
                requireNonNull(CacheableCompiler.class.getResourceAsStream("TrustedCompiler.java.txt"))) {
            Files.copy(text, source);
        }
        int exitCode = ToolProvider.findFirst("javac")
                .orElseThrow(() -> new IOException("This Java has no javac"))
                .run(
                        System.out,
                        System.err,
                        "-proc:none",
                        "--add-modules=jdk.internal.vm.ci",
                        "--add-exports=jdk.internal.vm.ci/jdk.vm.ci.code=ALL-UNNAMED",
                        "--add-exports=jdk.internal.vm.ci/jdk.vm.ci.meta=ALL-UNNAMED",
                        "--class-path=" + compilerJar,
                        "-d",
                        folder.toString(),
                        source.toString());
        if (exitCode != 0) {
            throw new IOException(PLUGIN + " does not compile against " + compilerJar);
        }
        return folder.resolve(PLUGIN.replace('.', '/') + ".class");
    }
}
