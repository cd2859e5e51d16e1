package dev.isobar.actors.store;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import dev.isobar.actors.session.StoredFormat;
import dev.isobar.core.BadInputException;
import dev.isobar.core.Side;
import dev.isobar.core.gateway.VenueReport;
import dev.isobar.core.market.Ladder;
import dev.isobar.core.session.Input;
import dev.isobar.core.session.Program;
import dev.isobar.core.strategy.Reply;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;

/** Inputs as bytes. The names of their records and components are the format, as in {@link StoredFormat}. */
final class InputCodec {
    @JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, property = "@")
    private interface Named {}

    /** Code is in the table of programs, and the past is on the tape already. */
    @JsonIgnoreProperties({"loader", "batches"})
    private interface WithoutCopies {}

    @SuppressWarnings("unused") // Jackson reads the annotations.
    private abstract static class LadderCells {
        @JsonProperty
        private @Nullable Side side;

        @JsonProperty
        private long @Nullable [] cells;

        @JsonCreator
        LadderCells(@JsonProperty("side") Side side, @JsonProperty("cells") long[] cells) {}
    }

    private static final ObjectMapper CBOR = StoredFormat.inCbor()
            .registerModule(new JavaTimeModule())
            .addMixIn(Ladder.class, LadderCells.class)
            .addMixIn(Program.class, WithoutCopies.class)
            .addMixIn(Reply.Past.class, WithoutCopies.class);

    static {
        Stream.of(Input.class, Reply.class, VenueReport.class)
                .forEach(type -> CBOR.addMixIn(type, Named.class)
                        .registerSubtypes(records(type).toArray(Class<?>[]::new)));
    }

    private InputCodec() {}

    private static Stream<Class<?>> records(Class<?> type) {
        return type.isSealed()
                ? Stream.of(type.getPermittedSubclasses()).flatMap(InputCodec::records)
                : Stream.of(type);
    }

    /** Successive books of a market are nearly the same, so they deflate well. */
    static byte[] writeInputs(List<Input> inputs) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Deflater deflater = new Deflater(Deflater.BEST_SPEED)) {
            CBOR.writeValue(new DeflaterOutputStream(bytes, deflater), inputs.toArray(Input[]::new));
            return bytes.toByteArray();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static List<Input> readInputs(byte[] bytes) {
        return List.of(read(new InflaterInputStream(new ByteArrayInputStream(bytes)), Input[].class));
    }

    /** CBOR gives a small number one or two bytes. */
    static byte[] writeNumbers(long[] numbers) {
        try {
            return CBOR.writeValueAsBytes(numbers);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static long[] readNumbers(byte[] bytes) {
        return read(new ByteArrayInputStream(bytes), long[].class);
    }

    private static <T> T read(InputStream bytes, Class<T> type) {
        try {
            return CBOR.readValue(bytes, type);
        } catch (IOException e) {
            throw new BadInputException("The stored inputs are damaged, or from a newer release: " + e.getMessage(), e);
        }
    }
}
