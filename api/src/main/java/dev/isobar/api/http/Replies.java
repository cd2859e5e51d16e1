package dev.isobar.api.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.actors.Json;
import dev.isobar.actors.store.Page;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpResponse;

public final class Replies {
    private Replies() {}

    public static HttpResponse json(int status, JsonNode body) {
        return HttpResponse.create().withStatus(status).withEntity(ContentTypes.APPLICATION_JSON, Json.write(body));
    }

    public static HttpResponse ok(JsonNode body) {
        return json(200, body);
    }

    public static HttpResponse page(Page<? extends JsonNode> page) {
        ObjectNode body = Json.object();
        body.putArray("items").addAll(page.items());
        return ok(body.put("next", page.next()));
    }
}
