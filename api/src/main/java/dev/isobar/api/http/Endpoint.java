package dev.isobar.api.http;

import dev.isobar.api.auth.Role;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.pekko.http.javadsl.model.HttpMethod;
import org.apache.pekko.http.javadsl.model.HttpMethods;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.jspecify.annotations.Nullable;

/**
 * One route. Its handler runs on a virtual thread, so it may block.
 *
 * @param path such as {@code /api/v1/sessions/{id}}
 * @param role the least that a caller needs, or null if no token is needed
 * @param audited whether a call goes in the audit trail, as any but a GET does unless it is {@link #changingNothing()}
 */
public record Endpoint(
        HttpMethod method, String path, @Nullable Role role, boolean audited, Function<Call, HttpResponse> handler) {
    private Endpoint(HttpMethod method, String path, @Nullable Role role, Function<Call, HttpResponse> handler) {
        this(method, path, role, !method.equals(HttpMethods.GET), handler);
    }

    public Endpoint changingNothing() {
        return new Endpoint(method, path, role, false, handler);
    }

    public static final String API = "/api/v1";

    public static Endpoint open(String rootPath, Function<Call, HttpResponse> handler) {
        return new Endpoint(HttpMethods.GET, rootPath, null, handler);
    }

    public static Endpoint atRoot(String rootPath, Role role, Function<Call, HttpResponse> handler) {
        return new Endpoint(HttpMethods.GET, rootPath, role, handler);
    }

    public static Endpoint get(String path, Role role, Function<Call, HttpResponse> handler) {
        return new Endpoint(HttpMethods.GET, API + path, role, handler);
    }

    public static Endpoint post(String path, Role role, Function<Call, HttpResponse> handler) {
        return new Endpoint(HttpMethods.POST, API + path, role, handler);
    }

    public static Endpoint put(String path, Role role, Function<Call, HttpResponse> handler) {
        return new Endpoint(HttpMethods.PUT, API + path, role, handler);
    }

    public static Endpoint delete(String path, Role role, Function<Call, HttpResponse> handler) {
        return new Endpoint(HttpMethods.DELETE, API + path, role, handler);
    }

    /** What stands in the place of {@code {id}}, an empty text if there is no such place, or null if the path differs. */
    @Nullable
    String match(List<String> segments) {
        List<String> pattern = Arrays.stream(path.split("/", -1))
                .filter(segment -> !segment.isEmpty())
                .toList();
        if (pattern.size() != segments.size()) {
            return null;
        }
        String id = "";
        for (int i = 0; i < pattern.size(); i++) {
            if (pattern.get(i).equals("{id}")) {
                id = segments.get(i);
            } else if (!pattern.get(i).equals(segments.get(i))) {
                return null;
            }
        }
        return id;
    }
}
