package dev.isobar.api.routes;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.actors.Json;
import dev.isobar.api.auth.Audit;
import dev.isobar.api.auth.Caller;
import dev.isobar.api.auth.Role;
import dev.isobar.api.auth.Tokens;
import dev.isobar.api.http.Call;
import dev.isobar.api.http.Endpoint;
import dev.isobar.api.http.Fields;
import dev.isobar.api.http.Problem;
import dev.isobar.api.http.Replies;
import java.util.List;
import org.apache.pekko.http.javadsl.model.HttpResponse;

/** Tokens, and the record of what their holders did. */
public final class AccessRoutes {
    private final Tokens tokens;
    private final Audit audit;

    public AccessRoutes(Tokens tokens, Audit audit) {
        this.tokens = tokens;
        this.audit = audit;
    }

    public List<Endpoint> endpoints() {
        return List.of(
                Endpoint.get("/me", Role.VIEWER, call -> me(call.caller())),
                Endpoint.get(
                        "/tokens", Role.ADMIN, call -> Replies.page(tokens.list(call.query("after"), call.limit()))),
                Endpoint.post("/tokens", Role.ADMIN, this::issue),
                Endpoint.delete("/tokens/{id}", Role.ADMIN, this::revoke),
                Endpoint.get(
                        "/audit", Role.ADMIN, call -> Replies.page(audit.list(call.number("after", 0), call.limit()))));
    }

    private static HttpResponse me(Caller caller) {
        return Replies.ok(Json.object()
                .put("user", caller.user())
                .put("role", Json.word(caller.role()))
                .put("live", caller.live()));
    }

    private HttpResponse issue(Call call) {
        Fields body = call.body("user", "role", "live");
        ObjectNode token =
                tokens.issue(body.requiredText("user"), body.requiredWord("role", Role.class), body.flag("live"));
        return Replies.made(201, "/tokens", token);
    }

    private HttpResponse revoke(Call call) {
        if (!tokens.revoke(call.id())) {
            throw Problem.notFound("There is no token " + call.id());
        }
        return Replies.none();
    }
}
