package dev.isobar.api.http;

import static java.util.Objects.requireNonNull;

import com.typesafe.config.Config;
import dev.isobar.actors.Failures;
import dev.isobar.actors.Json;
import dev.isobar.actors.store.StoreUnavailableException;
import dev.isobar.api.auth.Audit;
import dev.isobar.api.auth.Caller;
import dev.isobar.api.auth.SignInLimit;
import dev.isobar.api.auth.Tokens;
import dev.isobar.core.BadInputException;
import dev.isobar.core.strategy.StrategyCrash;
import dev.isobar.feeds.FeedException;
import dev.isobar.host.TypeChecker;
import dev.isobar.host.compile.CompileException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.http.javadsl.model.AttributeKeys;
import org.apache.pekko.http.javadsl.model.HttpHeader;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.RemoteAddress;
import org.apache.pekko.http.javadsl.model.headers.RawHeader;
import org.apache.pekko.http.scaladsl.model.EntityStreamSizeException;
import org.apache.pekko.http.scaladsl.model.IllegalUriException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes a request to its endpoint, and turns whatever goes wrong into a {@link Problem}. */
public final class Router {
    static final int MAX_BODY_BYTES = 4 << 20;

    private static final Logger LOG = LoggerFactory.getLogger(Router.class);
    private static final Duration BODY_TIMEOUT = Duration.ofSeconds(20);
    private static final Pattern BEARER = Pattern.compile("(?i)Bearer +(\\S+) *");
    private static final List<HttpHeader> HEADERS = List.of(
            RawHeader.create("X-Content-Type-Options", "nosniff"), RawHeader.create("Cache-Control", "no-store"));

    private final List<Endpoint> endpoints;
    private final Tokens tokens;
    private final Audit audit;
    private final SignInLimit signIns;
    private final Semaphore capacity;
    private final ActorSystem<?> system;

    public Router(List<Endpoint> endpoints, Tokens tokens, Audit audit, Config http, ActorSystem<?> system) {
        this.audit = audit;
        this.signIns = new SignInLimit(http.getInt("failed-sign-ins"));
        this.endpoints = endpoints;
        this.tokens = tokens;
        this.capacity = new Semaphore(http.getInt("max-requests"));
        this.system = system;
    }

    public CompletionStage<HttpResponse> handle(HttpRequest request) {
        if (!capacity.tryAcquire()) {
            request.discardEntityBytes(system);
            return CompletableFuture.completedFuture(
                    Problem.unavailable("The node is working on too many requests. Try again")
                            .response());
        }
        return CompletableFuture.supplyAsync(() -> respond(request).addHeaders(HEADERS), Thread::startVirtualThread)
                .whenComplete((response, failure) -> capacity.release());
    }

    private HttpResponse respond(HttpRequest request) {
        AtomicBoolean bodyTaken = new AtomicBoolean();
        try {
            return dispatch(request, () -> {
                bodyTaken.set(true);
                return body(request);
            });
        } catch (RuntimeException e) {
            return problem(request, Failures.cause(e)).response();
        } finally {
            if (!bodyTaken.get()) {
                request.discardEntityBytes(system);
            }
        }
    }

    private HttpResponse dispatch(HttpRequest request, Supplier<byte[]> body) {
        List<String> segments = new ArrayList<>();
        request.getUri().pathSegments().forEach(segments::add);
        List<Endpoint> atPath = endpoints.stream()
                .filter(endpoint -> endpoint.match(segments) != null)
                .toList();
        Endpoint endpoint = atPath.stream()
                .filter(candidate -> candidate.method().equals(request.method()))
                .findFirst()
                .orElse(null);
        boolean needsToken =
                endpoint == null ? request.getUri().path().startsWith(Endpoint.API) : endpoint.role() != null;
        Caller caller = needsToken ? signIn(request) : null;
        if (atPath.isEmpty() || segments.stream().anyMatch(segment -> segment.indexOf('\0') >= 0)) {
            throw Problem.notFound("There is no route " + request.getUri().path());
        }
        if (endpoint == null) {
            String allowed =
                    atPath.stream().map(other -> other.method().value()).collect(Collectors.joining(", "));
            return new Problem(405, "This route takes " + allowed)
                    .response()
                    .addHeader(RawHeader.create("Allow", allowed));
        }
        if (caller != null && endpoint.role() != null && !caller.role().includes(endpoint.role())) {
            throw new Problem(
                    403,
                    "This needs the role " + Json.word(endpoint.role()) + ", and the token has "
                            + Json.word(caller.role()));
        }
        Call call = new Call(
                caller,
                () -> tokens.recognise(secret(request)).isPresent(),
                requireNonNull(endpoint.match(segments)),
                request.getUri().query(),
                body);
        return endpoint.audited()
                ? audited(endpoint, call, request)
                : endpoint.handler().apply(call);
    }

    private HttpResponse audited(Endpoint endpoint, Call call, HttpRequest request) {
        Audit.Pending change = audit.begin(call.caller(), endpoint.method().value() + " " + endpoint.path(), call.id());
        HttpResponse response;
        try {
            response = endpoint.handler().apply(call);
        } catch (RuntimeException e) {
            response = problem(request, Failures.cause(e)).response();
        }
        change.end(
                response.status().intValue(),
                response.getHeader("Location")
                        .map(location -> location.value().replaceFirst(".*/", ""))
                        .orElse(call.id()));
        return response;
    }

    private Caller signIn(HttpRequest request) {
        String secret = secret(request);
        String address = request.getAttribute(AttributeKeys.remoteAddress)
                .flatMap(RemoteAddress::getAddress)
                .map(InetAddress::getHostAddress)
                .orElse("");
        if (!signIns.admits(address, secret)) {
            throw new Problem(429, "Too many wrong tokens have come from this address. Wait a minute");
        }
        Optional<Caller> caller = tokens.recognise(secret);
        signIns.record(address, secret, caller.isPresent());
        return caller.orElseThrow(() -> new Problem(401, "The token is unknown or revoked"));
    }

    private static String secret(HttpRequest request) {
        Matcher bearer = BEARER.matcher(
                request.getHeader("Authorization").map(HttpHeader::value).orElse(""));
        if (!bearer.matches()) {
            throw new Problem(401, "Send a token in the header Authorization: Bearer <token>");
        }
        return bearer.group(1);
    }

    private byte[] body(HttpRequest request) {
        return request.entity()
                .withSizeLimit(MAX_BODY_BYTES)
                .toStrict(BODY_TIMEOUT.toMillis(), system)
                .toCompletableFuture()
                .join()
                .getData()
                .toArray();
    }

    private static Problem problem(HttpRequest request, Throwable failure) {
        return switch (failure) {
            case Problem problem -> problem;
            case CompileException faulty ->
                new Problem(422, Failures.message(faulty)).with("diagnostics", faulty.diagnostics());
            case BadInputException _, StrategyCrash _ -> new Problem(422, Failures.message(failure));
            case StoreUnavailableException _, FeedException _, TypeChecker.Busy _ ->
                Problem.unavailable(Failures.message(failure));
            case TimeoutException _ ->
                Problem.unavailable("No answer came in time. The request may still take effect; it is safe to repeat");
            case EntityStreamSizeException _ ->
                new Problem(413, "A body may have at most " + MAX_BODY_BYTES + " bytes");
            case IllegalUriException _ -> Problem.badRequest("The query is malformed");
            default -> {
                LOG.error(
                        "{} {} failed",
                        request.method().value(),
                        request.getUri().path(),
                        failure);
                yield new Problem(500, "Isobar failed. The node's log has the cause");
            }
        };
    }
}
