package dev.isobar.simulator;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.core.Micros;
import java.util.Optional;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpHeader;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.stream.BoundedSourceQueue;

/** What the stand-ins share in reading requests and writing replies. */
final class Wire {
    private static final ObjectMapper JSON = new ObjectMapper();

    private Wire() {}

    static ObjectNode object() {
        return JSON.createObjectNode();
    }

    static ArrayNode array() {
        return JSON.createArrayNode();
    }

    /** A missing node if the text is not JSON. */
    static JsonNode parse(String text) {
        try {
            return JSON.readTree(text);
        } catch (JsonProcessingException _) {
            return JSON.missingNode();
        }
    }

    static HttpResponse reply(int status, Object body) {
        return HttpResponse.create().withStatus(status).withEntity(ContentTypes.APPLICATION_JSON, body.toString());
    }

    static ObjectNode error(String reason) {
        return object().put("error", true).put("reason", reason);
    }

    /** An error as Polymarket's trading services word it. */
    static HttpResponse clobError(int status, String message) {
        return reply(status, object().put("error", message));
    }

    /** Refuses the request, as {@link StandIn#answer} describes, unless the condition holds. */
    static void require(boolean condition, String complaint) {
        if (!condition) {
            throw new IllegalArgumentException(complaint);
        }
    }

    /** Ends a stream once what is queued has been sent. */
    static void end(BoundedSourceQueue<String> unsent) {
        try {
            unsent.complete();
        } catch (IllegalStateException _) {
            // The other side may close at any moment, so asking first would be a race.
        }
    }

    /** Empty if the request has none. */
    static String header(HttpRequest request, String name) {
        return request.getHeader(name).map(HttpHeader::value).orElse("");
    }

    static Optional<String> optional(HttpRequest request, String parameter) {
        return request.getUri().query().get(parameter);
    }

    static String required(HttpRequest request, String parameter) {
        return optional(request, parameter).orElseThrow(() -> new IllegalArgumentException(parameter + " is missing"));
    }

    /** Dollars or shares, as Polymarket writes them. */
    static String decimal(long micros) {
        return Micros.toDecimal(micros).toPlainString();
    }
}
