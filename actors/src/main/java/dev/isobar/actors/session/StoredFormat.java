package dev.isobar.actors.session;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.cbor.databind.CBORMapper;
import dev.isobar.actors.Json;
import dev.isobar.core.BadInputException;
import dev.isobar.core.bracket.BracketState;
import dev.isobar.core.fx.FxState;
import dev.isobar.core.order.Intent;
import dev.isobar.core.session.Desk;
import dev.isobar.core.session.SessionState;
import dev.isobar.core.strategy.Callback;
import java.io.UncheckedIOException;

/**
 * How a session's spec and state are written in the store. The names of the records' components are the format: to
 * rename or reinterpret one, raise {@link #VERSION} and convert older documents in {@link #read}.
 */
public final class StoredFormat {
    static final int VERSION = 1;

    /** What a commit stores beside the engine's own state. */
    record Saved(SessionState session, long logCount) {}

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
    @JsonSubTypes({
        @JsonSubTypes.Type(value = BracketState.class, name = "brackets"),
        @JsonSubTypes.Type(value = FxState.class, name = "fx")
    })
    private interface DeskTypes {}

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
    @JsonSubTypes({
        @JsonSubTypes.Type(value = SessionSpec.Event.class, name = "event"),
        @JsonSubTypes.Type(value = SessionSpec.Currencies.class, name = "currencies")
    })
    private interface SubjectTypes {}

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
    @JsonSubTypes({
        @JsonSubTypes.Type(value = Callback.Filled.class, name = "filled"),
        @JsonSubTypes.Type(value = Callback.OrderUpdated.class, name = "orderUpdated")
    })
    private interface NoticeTypes {}

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
    @JsonSubTypes({
        @JsonSubTypes.Type(value = Intent.Limit.class, name = "limit"),
        @JsonSubTypes.Type(value = Intent.Mint.class, name = "mint"),
        @JsonSubTypes.Type(value = Intent.Merge.class, name = "merge")
    })
    private interface IntentTypes {}

    private static final ObjectMapper MAPPER = withRules(Json.MAPPER.copy());

    private static ObjectMapper withRules(ObjectMapper mapper) {
        return mapper.setDefaultPropertyInclusion(JsonInclude.Include.NON_NULL)
                .setVisibility(PropertyAccessor.IS_GETTER, JsonAutoDetect.Visibility.NONE)
                .addMixIn(Desk.State.class, DeskTypes.class)
                .addMixIn(SessionSpec.Subject.class, SubjectTypes.class)
                .addMixIn(Callback.class, NoticeTypes.class)
                .addMixIn(Intent.Placement.class, IntentTypes.class);
    }

    /** The same rules for CBOR, which the tape of inputs is written in. */
    public static ObjectMapper inCbor() {
        return withRules(CBORMapper.builder()
                .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
                .build());
    }

    private record Envelope<T>(int format, T value) {}

    private StoredFormat() {}

    public static String write(Object value) {
        try {
            return MAPPER.writeValueAsString(new Envelope<>(VERSION, value));
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Throws {@link BadInputException} if the document is damaged or from a newer release. */
    public static <T> T read(String json, Class<T> type) {
        try {
            JsonNode envelope = MAPPER.readTree(json);
            int format = envelope.path("format").asInt();
            if (format != VERSION) {
                throw new BadInputException(
                        "the stored session has format " + format + ", and this release reads format " + VERSION);
            }
            return MAPPER.treeToValue(envelope.required("value"), type);
        } catch (JsonProcessingException | IllegalArgumentException e) {
            throw new BadInputException(
                    "the stored session is damaged: "
                            + String.valueOf(e.getMessage()).lines().findFirst().orElse(""),
                    e);
        }
    }
}
