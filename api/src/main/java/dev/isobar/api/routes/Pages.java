package dev.isobar.api.routes;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.isobar.api.http.Endpoint;
import dev.isobar.api.http.Problem;
import dev.isobar.api.http.Replies;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.headers.RawHeader;

/** The console and the API's documentation. They hold no data, so they need no token, and they load nothing from elsewhere. */
public final class Pages {
    private static final String CONSOLE = "/dev/isobar/api/console/";
    private static final Pattern FILE_NAME = Pattern.compile("[a-z][a-z-]*\\.(js|css|svg|html)");
    private static final Map<String, String> TYPES = Map.of(
            "js",
            "text/javascript; charset=utf-8",
            "css",
            "text/css; charset=utf-8",
            "html",
            "text/html; charset=utf-8",
            "svg",
            "image/svg+xml");
    private static final Map<String, String> LIBRARIES = Map.of(
            "uplot.js", "/META-INF/resources/webjars/uplot/1.6.30/dist/uPlot.esm.js",
            "uplot.css", "/META-INF/resources/webjars/uplot/1.6.30/dist/uPlot.min.css",
            "swagger-ui.js", "/META-INF/resources/webjars/swagger-ui/5.35.1/swagger-ui-bundle.js",
            "swagger-ui.css", "/META-INF/resources/webjars/swagger-ui/5.35.1/swagger-ui.css");

    private static final String POLICY =
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    /** With Trusted Types and no policy, the browser refuses to turn any text into markup. Swagger UI needs to. */
    private static final String CONSOLE_POLICY = POLICY + "; require-trusted-types-for 'script'; trusted-types 'none'";

    private Pages() {}

    public static List<Endpoint> endpoints() {
        return List.of(
                Endpoint.open("/", call -> file("index.html", CONSOLE_POLICY)),
                Endpoint.open("/docs", call -> file("docs.html", POLICY)),
                Endpoint.open("/console/{id}", call -> file(call.id(), CONSOLE_POLICY)),
                Endpoint.open("/openapi.json", call -> Replies.ok(openApi())),
                Endpoint.open(Endpoint.API + "/openapi.json", call -> Replies.ok(openApi())));
    }

    public static JsonNode openApi() {
        try {
            return new YAMLMapper().readTree(read("/dev/isobar/api/openapi.yaml"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static HttpResponse file(String name, String policy) {
        Matcher parts = FILE_NAME.matcher(name);
        if (!parts.matches()) {
            throw Problem.notFound("There is no such file");
        }
        return HttpResponse.create()
                .withEntity(
                        ContentTypes.parse(TYPES.get(parts.group(1))),
                        read(LIBRARIES.getOrDefault(name, CONSOLE + name)))
                .addHeader(RawHeader.create("Content-Security-Policy", policy))
                .addHeader(RawHeader.create("Referrer-Policy", "no-referrer"));
    }

    private static byte[] read(String resource) {
        try (InputStream file = Pages.class.getResourceAsStream(resource)) {
            if (file == null) {
                throw Problem.notFound("There is no such file");
            }
            return file.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
