package dev.isobar.actors.store;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonSubTypes.Type;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import dev.isobar.actors.Format;
import dev.isobar.actors.session.StoredFormat;
import dev.isobar.core.gateway.VenueReport;
import dev.isobar.core.session.Input;
import dev.isobar.core.session.Program;
import dev.isobar.core.strategy.Reply;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/**
 * Inputs, and the steps that point to them, as CBOR. Version 1 of each is a bare array, and any later one is wrapped with
 * its number. The names below are stored, and stay when a class is renamed.
 */
public final class InputCodec {
    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "@")
    @JsonSubTypes({
        @Type(value = Input.BookChanged.class, name = "BookChanged"),
        @Type(value = Input.Traded.class, name = "Traded"),
        @Type(value = Input.TickSizeChanged.class, name = "TickSizeChanged"),
        @Type(value = Input.Resolved.class, name = "Resolved"),
        @Type(value = Input.Forecast.class, name = "Forecast"),
        @Type(value = Input.PastErrors.class, name = "PastErrors"),
        @Type(value = Input.Observed.class, name = "Observed"),
        @Type(value = Input.Quoted.class, name = "Quoted"),
        @Type(value = Input.Reported.class, name = "Reported"),
        @Type(value = Input.Replied.class, name = "Replied"),
        @Type(value = Input.Start.class, name = "Start"),
        @Type(value = Input.Reload.class, name = "Reload"),
        @Type(value = Input.Save.class, name = "Save"),
        @Type(value = Input.Pause.class, name = "Pause"),
        @Type(value = Input.Resume.class, name = "Resume"),
        @Type(value = Input.Halt.class, name = "Halt"),
        @Type(value = Input.Stop.class, name = "Stop")
    })
    private interface Inputs {}

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "@")
    @JsonSubTypes({
        @Type(value = Reply.Fetched.class, name = "Fetched"),
        @Type(value = Reply.Past.class, name = "Past"),
        @Type(value = Reply.Refused.class, name = "Refused"),
        @Type(value = Reply.Dealt.class, name = "Dealt"),
        @Type(value = Reply.Priced.class, name = "Priced"),
        @Type(value = Reply.Candles.class, name = "Candles"),
        @Type(value = Reply.Declined.class, name = "Declined")
    })
    private interface Replies {}

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "@")
    @JsonSubTypes({
        @Type(value = VenueReport.Accepted.class, name = "Accepted"),
        @Type(value = VenueReport.Executed.class, name = "Executed"),
        @Type(value = VenueReport.Ended.class, name = "Ended"),
        @Type(value = VenueReport.Unanswered.class, name = "Unanswered"),
        @Type(value = VenueReport.NeverArrived.class, name = "NeverArrived"),
        @Type(value = VenueReport.LotClosed.class, name = "LotClosed"),
        @Type(value = VenueReport.LotFinanced.class, name = "LotFinanced"),
        @Type(value = VenueReport.OpenLots.class, name = "OpenLots"),
        @Type(value = VenueReport.CaughtUp.class, name = "CaughtUp"),
        @Type(value = VenueReport.Warning.class, name = "Warning"),
        @Type(value = VenueReport.Matched.class, name = "Matched"),
        @Type(value = VenueReport.CallSigned.class, name = "CallSigned"),
        @Type(value = VenueReport.Balances.class, name = "Balances"),
        @Type(value = VenueReport.Discrepancy.class, name = "Discrepancy")
    })
    private interface Reports {}

    /** Code is in the table of programs, and the past is on the tape already. */
    @JsonIgnoreProperties({"loader", "batches"})
    private interface WithoutCopies {}

    private static final ObjectMapper CBOR = StoredFormat.inCbor()
            .registerModule(new JavaTimeModule())
            .addMixIn(Input.class, Inputs.class)
            .addMixIn(Reply.class, Replies.class)
            .addMixIn(VenueReport.class, Reports.class)
            .addMixIn(Program.class, WithoutCopies.class)
            .addMixIn(Reply.Past.class, WithoutCopies.class);

    public static final Format<Input[]> INPUTS = new Format<>("tape of inputs", Input[].class, CBOR, List.of());

    /** {@link Tape} says what the numbers mean. */
    private static final Format<long[]> STEPS = new Format<>("list of steps", long[].class, CBOR, List.of());

    private InputCodec() {}

    /** Successive books of a market are nearly the same, so they deflate well. */
    public static byte[] writeInputs(List<Input> inputs) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Deflater deflater = new Deflater(Deflater.BEST_SPEED)) {
            CBOR.writeValue(new DeflaterOutputStream(bytes, deflater), wrap(INPUTS, inputs.toArray(Input[]::new)));
            return bytes.toByteArray();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static List<Input> readInputs(byte[] bytes) {
        return List.of(read(INPUTS, new InflaterInputStream(new ByteArrayInputStream(bytes))));
    }

    /** CBOR gives a small number one or two bytes. */
    static byte[] writeNumbers(long[] numbers) {
        try {
            return CBOR.writeValueAsBytes(wrap(STEPS, numbers));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static long[] readNumbers(byte[] bytes) {
        return read(STEPS, new ByteArrayInputStream(bytes));
    }

    private static <T> Object wrap(Format<T> format, T value) {
        return format.version() == 1 ? value : new StoredFormat.Envelope(format.version(), value);
    }

    private static <T> T read(Format<T> format, InputStream bytes) {
        try {
            JsonNode stored = CBOR.readTree(bytes);
            return stored.isArray()
                    ? format.read(1, stored)
                    : format.read(stored.path("format").asInt(), stored.path("value"));
        } catch (IOException e) {
            throw format.damaged(e);
        }
    }
}
