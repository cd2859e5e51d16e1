package dev.isobar.api.strategies;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.actors.Json;
import dev.isobar.api.auth.Role;
import dev.isobar.api.http.Call;
import dev.isobar.api.http.Endpoint;
import dev.isobar.api.http.Fields;
import dev.isobar.api.http.Problem;
import dev.isobar.api.http.Replies;
import dev.isobar.host.CompiledStrategy;
import dev.isobar.host.compile.CompileException;
import dev.isobar.host.compile.Emitter;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.pekko.http.javadsl.model.HttpResponse;

/** {@code POST /compile}: the toolchain over sources in the request. It reads none of the server's files, and runs nothing. */
public final class CompileRoutes {
    private final StrategyCatalog strategies;

    public CompileRoutes(StrategyCatalog strategies) {
        this.strategies = strategies;
    }

    public List<Endpoint> endpoints() {
        return List.of(Endpoint.post("/compile", Role.TRADER, this::compile).changingNothing());
    }

    /** A mistake in the sources is a result, so it is answered with 200, its diagnostics and no files. */
    private HttpResponse compile(Call call) {
        Fields body = call.body("root", "sources", "check", "bundle", "importMap", "compilerOptions");
        String root = body.requiredText("root");
        Map<String, String> sources = sources(body);
        boolean checks = !body.json().hasNonNull("check") || body.flag("check");
        boolean bundles =
                Set.of("esm", "module").contains(body.json().path("bundle").asText()) || body.flag("bundle");
        long startNanos = System.nanoTime();

        ObjectNode result = Json.object();
        ArrayNode diagnostics = result.putArray("diagnostics");
        ObjectNode files = result.putObject("files");
        ArrayNode ignoredOptions = result.putArray("ignoredOptions");
        ArrayNode stats = result.putArray("stats");
        try {
            CompiledStrategy compiled = strategies
                    .compiler()
                    .compile("compile", root, sources, body.object("compilerOptions"), body.object("importMap"));
            compiled.ignoredOptions().forEach(ignoredOptions::add);
            stats.addArray().add("Modules").add(compiled.modules().size());
            if (checks) {
                strategies.requireTypes(compiled);
            }
            (bundles ? strategies.compiler().bundle(compiled).files("bundle.js") : Emitter.files(compiled.modules()))
                    .forEach(files::put);
        } catch (CompileException e) {
            e.diagnostics().forEach(diagnostic -> diagnostics.add(Json.MAPPER.<JsonNode>valueToTree(diagnostic)));
        }
        stats.addArray()
                .add("Milliseconds")
                .add(Duration.ofNanos(System.nanoTime() - startNanos).toMillis());
        return Replies.ok(result);
    }

    private static Map<String, String> sources(Fields body) {
        ObjectNode given = body.object("sources");
        if (given == null || given.isEmpty() || !given.valueStream().allMatch(JsonNode::isTextual)) {
            throw Problem.badRequest("sources is required: an object that maps each file's path to its text");
        }
        Map<String, String> sources = new HashMap<>();
        given.properties()
                .forEach(file -> sources.put(file.getKey(), file.getValue().textValue()));
        return sources;
    }
}
