package dev.isobar.simulator.http;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.core.Micros;
import java.util.Optional;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpEntities;
import org.apache.pekko.http.javadsl.model.HttpHeader;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.stream.BoundedSourceQueue;
import org.apache.pekko.stream.javadsl.Source;

/** What the stand-ins share in reading requests and writing replies. */
public final class Wire {
    private static final ObjectMapper JSON = new ObjectMapper();

    private Wire() {}

    public static ObjectNode object() {
        return JSON.createObjectNode();
    }

    public static ArrayNode array() {
        return JSON.createArrayNode();
    }

    /** A missing node if the text is not JSON. */
    public static JsonNode parse(String text) {
        try {
            return JSON.readTree(text);
        } catch (JsonProcessingException _) {
            return JSON.missingNode();
        }
    }

    public static HttpResponse reply(int status, Object body) {
        return HttpResponse.create().withStatus(status).withEntity(ContentTypes.APPLICATION_JSON, body.toString());
    }

    /** A reply that begins and never ends. */
    public static HttpResponse endless() {
        return HttpResponse.create().withEntity(HttpEntities.create(ContentTypes.APPLICATION_JSON, Source.never()));
    }

    public static ObjectNode error(String reason) {
        return object().put("error", true).put("reason", reason);
    }

    /** An error as Polymarket's trading services word it. */
    public static HttpResponse clobError(int status, String message) {
        return reply(status, object().put("error", message));
    }

    /** Refuses the request, as {@link StandIn#answer} describes, unless the condition holds. */
    public static void require(boolean condition, String reason) {
        if (!condition) {
            throw new IllegalArgumentException(reason);
        }
    }

    /** Ends a stream once what is queued has been sent. */
    public static void end(BoundedSourceQueue<String> unsent) {
        try {
            unsent.complete();
        } catch (IllegalStateException _) {
            // The other side may close at any moment, so asking first would be a race.
        }
    }

    /** Empty if the request has none. */
    public static String header(HttpRequest request, String name) {
        return request.getHeader(name).map(HttpHeader::value).orElse("");
    }

    public static Optional<String> optional(HttpRequest request, String parameter) {
        return request.getUri().query().get(parameter);
    }

    public static String required(HttpRequest request, String parameter) {
        return optional(request, parameter).orElseThrow(() -> new IllegalArgumentException(parameter + " is missing"));
    }

    /** Dollars or shares, as Polymarket writes them. */
    public static String decimal(long micros) {
        return Micros.toDecimal(micros).toPlainString();
    }
}
