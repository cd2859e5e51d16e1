package dev.isobar.api.harness;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.isobar.actors.Json;
import dev.isobar.api.routes.Pages;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Fails a test whose server replies with a status, a type or a body that the OpenAPI document does not allow. */
public final class OpenApiChecker implements ApiClient.Checker {
    public static final JsonNode DOCUMENT = Pages.openApi();
    public static final OpenApiChecker INSTANCE = new OpenApiChecker();

    private final SchemaRegistry registry = SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12);
    private final Map<JsonNode, Schema> schemas = new ConcurrentHashMap<>();

    private OpenApiChecker() {}

    @Override
    public void check(String method, String path, ApiClient.Response response) {
        JsonNode operation = DOCUMENT.get("paths")
                .propertyStream()
                .filter(route -> path.matches(route.getKey().replace("{id}", "[^/]+")))
                .map(route -> route.getValue().path(method.toLowerCase(Locale.ROOT)))
                .filter(JsonNode::isObject)
                .findFirst()
                .orElse(null);
        if (operation == null) {
            return;
        }
        String call = method + " " + path + " gave " + response.status();
        JsonNode responses = operation.get("responses");
        JsonNode declared = response.status() >= 400
                ? responses.path("default")
                : responses.path(Integer.toString(response.status()));
        JsonNode resolved =
                declared.has("$ref") ? DOCUMENT.at(declared.get("$ref").asText().substring(1)) : declared;
        assertThat(resolved.isObject()).as(call).isTrue();
        if (response.status() == 204) {
            return;
        }
        JsonNode content = resolved.path("content")
                .path(response.headers()
                        .firstValue("Content-Type")
                        .orElseThrow()
                        .replaceFirst(";.*", ""));
        assertThat(content.isObject()).as(call + " in an undeclared type").isTrue();
        if (content.has("schema")) {
            assertThat(schemas.computeIfAbsent(content.get("schema"), this::compile)
                            .validate(response.json()))
                    .as(call + ": " + response.text())
                    .isEmpty();
        }
    }

    private Schema compile(JsonNode schema) {
        JsonNode withDefinitions = schema.<ObjectNode>deepCopy().set("$defs", DOCUMENT.at("/components/schemas"));
        return registry.getSchema(Json.parse(withDefinitions.toString().replace("#/components/schemas/", "#/$defs/")));
    }
}
