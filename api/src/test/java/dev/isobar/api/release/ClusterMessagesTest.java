package dev.isobar.api.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.isobar.actors.Json;
import dev.isobar.actors.Remote;
import dev.isobar.actors.format.Format;
import dev.isobar.actors.format.StoredFormat;
import dev.isobar.actors.node.RemoteSerializer;
import dev.isobar.api.harness.TestServer;
import java.io.IOException;
import java.io.NotSerializableException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.pekko.actor.typed.ActorRefResolver;
import org.apache.pekko.serialization.Serialization;
import org.apache.pekko.serialization.SerializationExtension;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClusterMessagesTest {
    private static TestServer server;
    private static Serialization serialization;
    private static RemoteSerializer serializer;
    private static List<Remote> samples;

    @BeforeAll
    static void start() {
        server = new TestServer();
        serialization = SerializationExtension.get(server.server().node().system());
        samples = Samples.messages(ActorRefResolver.get(server.server().node().system()));
        serializer = (RemoteSerializer) serialization.findSerializerFor(samples.getFirst());
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.1.0", "0.2.0"})
    void aNodeOfEachReleaseAndThisOneUnderstandEachOther(String release) throws IOException {
        JsonNode released =
                Json.parse(Files.readString(Path.of("src/test/resources/releases", release, "trading/messages.json")));

        assertThat(released).hasSizeGreaterThanOrEqualTo(6);
        for (int i = 0; i < released.size(); i++) {
            JsonNode then = released.get(i);
            byte[] bytes = then.get("bytes").binaryValue();
            String manifest = then.get("manifest").asText();

            assertThat(serialization
                            .deserialize(bytes, then.get("serializer").asInt(), manifest)
                            .get())
                    .isEqualTo(samples.get(i));
            assertThat(serializer.manifest(samples.get(i))).isEqualTo(manifest);
            assertThat(serialization.serialize(samples.get(i)).get()).isEqualTo(bytes);
        }
    }

    @Test
    void everySampleSurvivesTheWire() {
        for (Remote message : samples) {
            assertThat(serialization
                            .deserialize(
                                    serialization.serialize(message).get(),
                                    serializer.identifier(),
                                    serializer.manifest(message))
                            .get())
                    .isEqualTo(message);
        }
    }

    @Test
    void everyMessageHasANameAndIsWhatItsVersionSays() {
        assertThat(serializer.formats().stream().<Class<?>>map(Format::type))
                .hasSameElementsAs(new ClassFileImporter()
                        .importPackages("dev.isobar.actors").stream()
                                .filter(type -> type.isRecord() && type.isAssignableTo(Remote.class))
                                .<Class<?>>map(JavaClass::reflect)
                                .toList());
        assertThat(serializer.formats())
                .allSatisfy(format -> FormatsTest.assertPinned(
                        format.name().replaceAll(".*\\.", "message-").replace('$', '-'), format));
    }

    @Test
    void aMessageFromANewerReleaseIsDropped() {
        Remote message = samples.getFirst();

        for (String suffix : List.of("#2", "Later")) {
            assertThat(serialization
                            .deserialize(
                                    serializer.toBinary(message),
                                    serializer.identifier(),
                                    serializer.manifest(message) + suffix)
                            .failed()
                            .get())
                    .isInstanceOf(NotSerializableException.class);
        }
    }

    @Test
    void sessionsPreferNodesThatCanReadTheirState() {
        assertThat(server.config().getString("pekko.cluster.app-version"))
                .isEqualTo(Integer.toString(StoredFormat.STATE.version()));
    }
}
