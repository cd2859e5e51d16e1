package dev.isobar.api.http;

import static java.util.Objects.requireNonNull;

import dev.isobar.api.auth.Caller;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.apache.pekko.http.javadsl.model.Query;
import org.jspecify.annotations.Nullable;

/** A request that has matched a route and passed its checks. */
public final class Call {
    private static final int DEFAULT_PAGE = 100;
    private static final int MAX_PAGE = 1_000;

    private final @Nullable Caller caller;
    private final BooleanSupplier stillSignedIn;
    private final String id;
    private final Query query;
    private final Supplier<byte[]> body;

    Call(@Nullable Caller caller, BooleanSupplier stillSignedIn, String id, Query query, Supplier<byte[]> body) {
        this.stillSignedIn = stillSignedIn;
        this.caller = caller;
        this.id = id;
        this.query = query;
        this.body = body;
    }

    public Caller caller() {
        return requireNonNull(caller, "an open route has no caller");
    }

    /** For a call that lasts. Blocks. */
    boolean isStillSignedIn() {
        return stillSignedIn.getAsBoolean();
    }

    /** The path's {@code {id}}. */
    public String id() {
        return id;
    }

    /** An empty text if it is absent. */
    public String query(String name) {
        return query.getOrElse(name, "");
    }

    public long number(String name, long absent) {
        try {
            return query(name).isEmpty() ? absent : Long.parseLong(query(name));
        } catch (NumberFormatException e) {
            throw Problem.badRequest(name + " must be a whole number, and is \"" + query(name) + "\"");
        }
    }

    /** A larger page is cut to the most allowed; {@code next} leads on to the rest. */
    public int limit() {
        long limit = number("limit", DEFAULT_PAGE);
        if (limit < 1) {
            throw Problem.badRequest("limit must be from 1 to " + MAX_PAGE);
        }
        return (int) Math.min(limit, MAX_PAGE);
    }

    /** The body, a JSON object with none but the given fields. No body counts as an empty object. */
    public Fields body(String... known) {
        return Fields.parse(body.get(), known);
    }
}
