package dev.isobar.api.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.actors.Json;
import dev.isobar.actors.store.Page;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.headers.Location;

public final class Replies {
    private Replies() {}

    public static HttpResponse json(int status, JsonNode body) {
        return HttpResponse.create().withStatus(status).withEntity(ContentTypes.APPLICATION_JSON, Json.write(body));
    }

    public static HttpResponse ok(JsonNode body) {
        return json(200, body);
    }

    /** For a thing with an {@code id} in a collection. The audit trail takes its subject from the location. */
    public static HttpResponse made(int status, String collection, JsonNode body) {
        return json(status, body)
                .addHeader(Location.create(
                        Endpoint.API + collection + "/" + body.path("id").asText()));
    }

    public static HttpResponse none() {
        return HttpResponse.create().withStatus(204);
    }

    public static HttpResponse page(Page<? extends JsonNode> page) {
        ObjectNode body = Json.object();
        body.putArray("items").addAll(page.items());
        return ok(body.put("next", page.next()));
    }
}
