package dev.isobar.actors.node;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.isobar.actors.settings.Settings;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PekkoVersionsTest {
    @TempDir
    Path folder;

    /** With the real class path, and after it one module of another version. */
    private void checkWithOld(String module) throws IOException {
        Files.writeString(
                Files.createDirectory(folder.resolve("META-INF")).resolve("MANIFEST.MF"), """
                Implementation-Title: %s
                Implementation-Version: 1.0.3
                Implementation-Vendor-Id: org.apache.pekko
                """.formatted(module));
        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
            ActorSystem system = ActorSystem.create("versions", Settings.local(), loader);
            try {
                PekkoVersions.requireSame(Adapter.toTyped(system));
            } finally {
                system.terminate();
                system.getWhenTerminated().toCompletableFuture().join();
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"pekko-stream", "pekko-cluster-sharding-typed", "pekko-serialization-jackson"})
    void aModuleOfAnotherVersionIsRefused(String module) {
        assertThatThrownBy(() -> checkWithOld(module)).hasMessageContaining(module + "=1.0.3");
    }

    @ParameterizedTest
    @ValueSource(strings = {"pekko-discovery", "pekko-persistence-jdbc"})
    void discoveryAndPlugInsMayDiffer(String module) {
        assertThatCode(() -> checkWithOld(module)).doesNotThrowAnyException();
    }
}
