package dev.isobar.simulator;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.core.Micros;
import java.util.Optional;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.HttpResponse;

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
