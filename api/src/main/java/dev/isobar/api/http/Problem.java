package dev.isobar.api.http;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.actors.Json;
import java.nio.charset.StandardCharsets;
import org.apache.pekko.http.javadsl.model.ContentType;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.StatusCodes;
import org.apache.pekko.http.javadsl.model.headers.RawHeader;

/** A refusal, answered as RFC 9457 describes. */
public final class Problem extends RuntimeException {
    private static final ContentType PROBLEM_JSON = ContentTypes.parse("application/problem+json");

    private final int status;
    private final ObjectNode extra = Json.object();

    public Problem(int status, String detail) {
        super(detail, null, false, false);
        this.status = status;
    }

    /** Adds a member beside {@code detail}. */
    Problem with(String name, Object value) {
        extra.putPOJO(name, value);
        return this;
    }

    public static Problem badRequest(String detail) {
        return new Problem(400, detail);
    }

    public static Problem notFound(String detail) {
        return new Problem(404, detail);
    }

    public static Problem unavailable(String detail) {
        return new Problem(503, detail);
    }

    HttpResponse response() {
        ObjectNode body = Json.object()
                .put("type", "about:blank")
                .put("title", StatusCodes.get(status).reason())
                .put("status", status)
                .put("detail", getMessage())
                .setAll(extra);
        HttpResponse response = HttpResponse.create()
                .withStatus(status)
                .withEntity(PROBLEM_JSON, body.toString().getBytes(StandardCharsets.UTF_8));
        return switch (status) {
            case 401 -> response.addHeader(RawHeader.create("WWW-Authenticate", "Bearer"));
            case 429, 503 -> response.addHeader(RawHeader.create("Retry-After", "1"));
            default -> response;
        };
    }
}
