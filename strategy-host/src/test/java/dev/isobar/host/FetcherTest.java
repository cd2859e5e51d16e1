package dev.isobar.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.isobar.core.strategy.FetchRequest;
import dev.isobar.core.strategy.Reply;
import dev.isobar.host.compile.HostJson;
import dev.isobar.host.net.Addresses;
import dev.isobar.host.net.HostPattern;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every request here goes to one of two servers on loopback. */
class FetcherTest {
    private final List<String> served = new CopyOnWriteArrayList<>();
    private final CountDownLatch clientHungUp = new CountDownLatch(1);
    private final ExecutorService handlers = Executors.newVirtualThreadPerTaskExecutor();
    private HttpServer firstServer;
    private HttpServer secondServer;
    private String first;
    private String second;

    @BeforeEach
    void startServers() throws IOException {
        firstServer = serve();
        secondServer = serve();
        first = "127.0.0.1:" + firstServer.getAddress().getPort();
        second = "127.0.0.1:" + secondServer.getAddress().getPort();
    }

    @AfterEach
    void stopServers() {
        firstServer.stop(0);
        secondServer.stop(0);
        handlers.shutdownNow();
    }

    private HttpServer serve() throws IOException {
        HttpServer server =
                HttpServer.create(new InetSocketAddress(InetAddress.ofLiteral("127.0.0.1"), 0), 0, "/", this::answer);
        server.setExecutor(handlers);
        server.start();
        return server;
    }

    private void answer(HttpExchange exchange) throws IOException {
        String path = exchange.getRequestURI().getPath();
        served.add(path);
        try (exchange) {
            if (path.equals("/away") || path.equals("/loop")) {
                exchange.getResponseHeaders()
                        .add("Location", path.equals("/away") ? "http://" + second + "/echo" : "loop");
                exchange.sendResponseHeaders(302, -1);
                return;
            }
            exchange.getResponseHeaders().add("X-Kind", "text");
            exchange.sendResponseHeaders(200, 0);
            String body = new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8);
            String echo = exchange.getRequestMethod() + " "
                    + exchange.getRequestHeaders().getFirst("Authorization") + " " + body;
            do {
                exchange.getResponseBody().write(echo.getBytes(StandardCharsets.UTF_8));
                exchange.getResponseBody().flush();
            } while (path.equals("/endless")
                    || (path.equals("/drip") && !clientHungUp.await(50, TimeUnit.MILLISECONDS)));
        } catch (IOException | InterruptedException e) {
            clientHungUp.countDown();
        }
    }

    private Reply fetch(String path, List<String> asked, List<String> granted, String more) {
        var request = new FetchRequest(
                "http://" + first + path,
                "POST",
                Map.of("authorization", "secret", "host", "elsewhere"),
                "aGk=",
                asked);
        try (Fetcher fetcher = new Fetcher(
                Fixtures.settings("fetch { timeout = 60s, allow = " + HostJson.write(granted) + ", " + more + " }"))) {
            Reply reply = fetcher.fetch(7, request).toCompletableFuture().join();
            if (path.equals("/drip") && served.contains(path)) {
                await().until(() -> clientHungUp.getCount() == 0);
            }
            return reply;
        }
    }

    private static String bodyOf(Reply reply) {
        return new String(Base64.getDecoder().decode(((Reply.Fetched) reply).bodyBase64()), StandardCharsets.UTF_8);
    }

    private static String refusalOf(Reply reply) {
        return ((Reply.Refused) reply).reason();
    }

    @Test
    void reachesAHostThatIsAskedForAndGranted() {
        Reply reply = fetch("/echo", List.of("127.0.0.1"), List.of(first), "");

        assertThat(bodyOf(reply)).isEqualTo("POST secret hi");
        assertThat(((Reply.Fetched) reply).headers()).containsEntry("x-kind", "text");
        assertThat(reply.requestId()).isEqualTo(7);
    }

    @Test
    void eitherPermissionAloneIsNotEnough() {
        assertThat(refusalOf(fetch("/echo", List.of(first), List.of(second), "")))
                .contains("operator has not granted");
        assertThat(refusalOf(fetch("/echo", List.of(second), List.of(first), "")))
                .contains("manifest does not ask");
        assertThat(served).isEmpty();
    }

    @Test
    void aWildcardDoesNotReachAPrivateAddress() {
        assertThat(refusalOf(fetch("/echo", List.of(first), List.of("*"), ""))).contains("private address");
        assertThat(served).isEmpty();
    }

    @Test
    void eachRedirectIsCheckedAgain() {
        assertThat(refusalOf(fetch("/away", List.of(first), List.of(first, second), "")))
                .startsWith("redirected, but no net permission");
        assertThat(refusalOf(fetch("/away", List.of("*"), List.of(first, "*"), "")))
                .contains("private address");
        assertThat(served).containsExactly("/away", "/away");
    }

    @Test
    void credentialsDoNotFollowARedirectToAnotherOrigin() {
        assertThat(bodyOf(fetch("/away", List.of(first, second), List.of(first, second), "")))
                .isEqualTo("GET null ");
    }

    @Test
    void redirectsSizeAndTimeAreCapped() {
        List<String> hosts = List.of(first);
        assertThat(refusalOf(fetch("/loop", hosts, hosts, ""))).contains("more than 5 redirects");
        assertThat(refusalOf(fetch("/drip", hosts, hosts, "timeout = 500ms"))).contains("fetch.timeout");
        assertThat(refusalOf(fetch("/endless", hosts, hosts, "body-size = 1K"))).contains("over 1024 bytes");
    }

    /** These addresses are only classified; nothing connects to them. */
    @ParameterizedTest
    @CsvSource({
        "203.0.113.5, true",
        "172.32.0.1, true",
        "2001:db8::1, true",
        "10.1.2.3, false",
        "172.31.255.255, false",
        "192.168.0.1, false",
        "169.254.1.1, false",
        "100.64.0.1, false",
        "0.0.0.0, false",
        "255.255.255.255, false",
        "::1, false",
        "::ffff:127.0.0.1, false",
        "fd00::1, false",
        "fe80::1, false",
        "64:ff9b::a00:1, false",
        "2002:a00:1::, false"
    })
    void tellsPublicAddressesFromPrivateOnes(String literal, boolean isPublic) {
        assertThat(Addresses.isPublic(InetAddress.ofLiteral(literal))).isEqualTo(isPublic);
    }

    @ParameterizedTest
    @CsvSource({
        "a.test, A.test:8080, true",
        "a.test:80, a.test, false",
        "a.test, b.a.test, false",
        "*.a.test, b.a.test, true",
        "*.a.test, ba.test, false",
        "*.a.test, a.test, false",
        "*, a.test, true"
    })
    void aPatternCoversOnlyWhatItNames(String pattern, String host, boolean covers) {
        assertThat(HostPattern.parse(pattern)
                        .orElseThrow()
                        .covers(HostPattern.parse(host).orElseThrow()))
                .isEqualTo(covers);
    }
}
