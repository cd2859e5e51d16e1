package dev.isobar.actors.node;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.cbor.CBORFactory;
import dev.isobar.actors.feed.WeatherPoller;
import dev.isobar.actors.format.Format;
import dev.isobar.actors.session.SessionProtocol;
import dev.isobar.core.BadInputException;
import java.io.IOException;
import java.io.NotSerializableException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.serialization.SerializerWithStringManifest;
import org.apache.pekko.serialization.jackson.JacksonObjectMapperProvider;

/**
 * The messages between nodes, as CBOR. Each travels under a fixed name, with {@code #2} and so on from its second version.
 * The names and the identifier are those that release 0.1.0 took from Pekko, so that a cluster can be upgraded as it runs.
 */
public final class RemoteSerializer extends SerializerWithStringManifest {
    private static final int IDENTIFIER = 33;

    private final List<Format<?>> formats;

    public RemoteSerializer(ExtendedActorSystem system) {
        ObjectMapper cbor = JacksonObjectMapperProvider.get(system)
                .create("jackson-cbor", Optional.of(new CBORFactory()))
                .enable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);
        String session = "dev.isobar.actors.session.SessionProtocol$";
        String weather = "dev.isobar.actors.feed.WeatherPoller$";
        this.formats = List.of(
                new Format<>(session + "Wake", SessionProtocol.Wake.class, cbor, List.of()),
                new Format<>(session + "WakeLive", SessionProtocol.WakeLive.class, cbor, List.of()),
                new Format<>(session + "Control", SessionProtocol.Control.class, cbor, List.of()),
                new Format<>(session + "Reload", SessionProtocol.Reload.class, cbor, List.of()),
                new Format<>(session + "InspectEvent", SessionProtocol.InspectEvent.class, cbor, List.of()),
                new Format<>(session + "PostSignal", SessionProtocol.PostSignal.class, cbor, List.of()),
                new Format<>(session + "Answer", SessionProtocol.Answer.class, cbor, List.of()),
                new Format<>(weather + "Ask", WeatherPoller.Ask.class, cbor, List.of()),
                new Format<>(weather + "Report", WeatherPoller.Report.class, cbor, List.of()),
                new Format<>(weather + "AskOutlook", WeatherPoller.AskOutlook.class, cbor, List.of()),
                new Format<>(weather + "Outlook", WeatherPoller.Outlook.class, cbor, List.of()));
    }

    public List<Format<?>> formats() {
        return formats;
    }

    @Override
    public int identifier() {
        return IDENTIFIER;
    }

    @Override
    public String manifest(Object message) {
        Format<?> format = formatOf(message);
        return format.version() == 1 ? format.name() : format.name() + "#" + format.version();
    }

    @Override
    public byte[] toBinary(Object message) {
        try {
            return formatOf(message).mapper().writeValueAsBytes(message);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Pekko logs and drops a message that is not serializable, and keeps the connection. */
    @Override
    public Object fromBinary(byte[] bytes, String manifest) throws NotSerializableException {
        String[] nameAndVersion = manifest.split("#", 2);
        Format<?> format = formats.stream()
                .filter(known -> known.name().equals(nameAndVersion[0]))
                .findFirst()
                .orElseThrow(() -> new NotSerializableException("This release knows no message " + manifest));
        try {
            int version = nameAndVersion.length == 1 ? 1 : Integer.parseInt(nameAndVersion[1]);
            return format.read(version, format.mapper().readTree(bytes));
        } catch (IOException | NumberFormatException | BadInputException e) {
            throw new NotSerializableException(manifest + ": " + e.getMessage());
        }
    }

    private Format<?> formatOf(Object message) {
        return formats.stream()
                .filter(format -> format.type() == message.getClass())
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(message.getClass() + " has no name to travel under"));
    }
}
