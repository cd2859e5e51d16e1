package dev.isobar.api.strategies;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.actors.Failures;
import dev.isobar.actors.Json;
import dev.isobar.actors.store.OperationsStore;
import dev.isobar.actors.store.Page;
import dev.isobar.api.auth.Role;
import dev.isobar.api.http.Call;
import dev.isobar.api.http.Endpoint;
import dev.isobar.api.http.Problem;
import dev.isobar.api.http.Replies;
import dev.isobar.core.BadInputException;
import dev.isobar.core.strategy.StrategyCrash;
import dev.isobar.host.StrategyHost;
import dev.isobar.host.compile.SourceText;
import dev.isobar.host.meta.ConfigField;
import dev.isobar.host.meta.StrategyMeta;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.pekko.http.javadsl.model.HttpResponse;

/** The strategies that a caller can run, and the ones they save. */
public final class StrategyRoutes {
    private static final Pattern ID = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_-]{0,63}");
    private static final int MAX_SAVED = 100;
    /** Room for a bundle with libraries. */
    private static final int MAX_SOURCE_CHARS = 3 << 20;
    /** All of a user's strategies are read together, since they may import one another. */
    private static final int MAX_TOTAL_CHARS = 32 << 20;

    private final StrategyCatalog catalog;
    private final StrategyHost host;
    private final OperationsStore store;

    public StrategyRoutes(StrategyCatalog catalog, StrategyHost host, OperationsStore store) {
        this.catalog = catalog;
        this.host = host;
        this.store = store;
    }

    public List<Endpoint> endpoints() {
        return List.of(
                Endpoint.get("/strategies", Role.VIEWER, this::list),
                Endpoint.get("/strategies/{id}", Role.VIEWER, this::show),
                Endpoint.put("/strategies/{id}", Role.TRADER, this::save),
                Endpoint.delete("/strategies/{id}", Role.TRADER, this::delete));
    }

    private HttpResponse list(Call call) {
        String user = call.caller().user();
        List<StrategyCatalog.Listed> rest = catalog.list(user).stream()
                .filter(listed -> listed.id().compareTo(call.query("after")) > 0)
                .toList();
        return Replies.page(
                Page.of(rest, call.limit(), StrategyCatalog.Listed::id).map(listed -> describe(listed, user)));
    }

    private HttpResponse show(Call call) {
        return Replies.ok(withSource(find(call), call.caller().user()));
    }

    private StrategyCatalog.Listed find(Call call) {
        try {
            return catalog.find(call.id(), call.caller().user());
        } catch (BadInputException unknown) {
            throw Problem.notFound(Failures.message(unknown));
        }
    }

    private HttpResponse save(Call call) {
        String user = call.caller().user();
        String source = call.body("source").requiredText("source");
        if (!ID.matcher(call.id()).matches()) {
            throw Problem.badRequest("A strategy's id must be 1 to 64 letters, digits, dashes or underscores");
        }
        if (source.length() > MAX_SOURCE_CHARS) {
            throw new Problem(413, "A saved strategy may have at most " + MAX_SOURCE_CHARS + " characters");
        }
        if (source.indexOf('\0') >= 0) {
            throw Problem.badRequest("source has a zero character. Was it read as UTF-8 although it is UTF-16?");
        }
        Map<String, String> sources = new HashMap<>(store.strategies(user));
        boolean isNew = sources.put(call.id(), source) == null;
        if (sources.size() > MAX_SAVED) {
            throw new Problem(409, "A user may save " + MAX_SAVED + " strategies. Delete one first");
        }
        if (sources.values().stream().mapToLong(String::length).sum() > MAX_TOTAL_CHARS) {
            throw new Problem(
                    409,
                    "A user's saved strategies may have " + MAX_TOTAL_CHARS + " characters in all. Delete one first");
        }
        host.describe(catalog.requireTypes(catalog.compileSaved(call.id(), sources)));
        store.putStrategy(user, call.id(), source);
        return Replies.json(isNew ? 201 : 200, withSource(find(call), user));
    }

    private HttpResponse delete(Call call) {
        if (!store.deleteStrategy(call.caller().user(), call.id())) {
            throw new Problem(
                    403,
                    call.id() + " is a " + Json.word(find(call).tier())
                            + " strategy in a file, and only saved ones can be deleted here");
        }
        return Replies.none();
    }

    private ObjectNode withSource(StrategyCatalog.Listed listed, String user) {
        try {
            return describe(listed, user)
                    .put(
                            "source",
                            listed.file() == null
                                    ? store.strategies(user).get(listed.id())
                                    : SourceText.decode(
                                            listed.id(),
                                            Files.readAllBytes(listed.file().path())));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A broken strategy is still listed, with what is wrong with it. */
    private ObjectNode describe(StrategyCatalog.Listed listed, String user) {
        ObjectNode json = Json.object()
                .put("id", listed.id())
                .put("version", listed.version())
                .put("tier", Json.word(listed.tier()))
                .put("saved", listed.file() == null)
                .put("name", listed.id())
                .put("description", "")
                .putNull("style")
                .put("portfolio", false)
                .putNull("error");
        ArrayNode fields = json.putArray("configFields");
        try {
            StrategyMeta meta = host.describe(catalog.compileById(listed.id() + "@v" + listed.version(), user));
            json.put("style", meta.classStyle() ? "class" : "function").put("portfolio", meta.portfolio());
            for (ConfigField field : meta.configFields()) {
                fields.addObject()
                        .put("key", field.key())
                        .put("group", Json.word(field.group()))
                        .put("label", field.label())
                        .put("type", field.type())
                        .put("min", field.min())
                        .put("max", field.max())
                        .put("step", field.step())
                        .put("placeholder", field.placeholder())
                        .set("default", field.defaultValue());
            }
            return json.put("name", meta.name()).put("description", meta.description());
        } catch (BadInputException | StrategyCrash broken) {
            return json.put("error", broken.getMessage());
        }
    }
}
