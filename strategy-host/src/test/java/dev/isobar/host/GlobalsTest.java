package dev.isobar.host;

import static dev.isobar.host.Fixtures.json;
import static dev.isobar.host.StubSession.START_MS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.core.strategy.Callback;
import dev.isobar.core.strategy.FetchRequest;
import dev.isobar.core.strategy.Reply;
import dev.isobar.core.strategy.Strategy;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

class GlobalsTest {
    private static final StrategyHost HOST = new StrategyHost(Fixtures.settings(
            "limits { cpu-per-callback = 30s, cpu-at-start = 30s }, fetch.allow = [granted.test, unasked.test]"));
    private static final CompiledStrategy PROBES = Fixtures.compile("probes.ts");

    @AfterAll
    static void closeHost() {
        HOST.close();
    }

    private static StubSession start(StubSession session, String probe, long seed) {
        return session.start(HOST.loader(PROBES, seed), "{'probe':'" + probe + "'}");
    }

    private static JsonNode probe(String probe) {
        try (var session = start(new StubSession(), probe, 1)) {
            return session.tick().fireTimers(60_000).lastLogged();
        }
    }

    @Test
    void theseAreAllTheGlobals() {
        String language = """
                AggregateError Array ArrayBuffer BigInt BigInt64Array BigUint64Array Boolean DataView Date Error EvalError
                Float16Array Float32Array Float64Array Function Infinity Int16Array Int32Array Int8Array Intl Iterator JSON
                Map Math NaN Number Object Promise Proxy RangeError ReferenceError Reflect RegExp Set String Symbol
                SyntaxError TypeError URIError Uint16Array Uint32Array Uint8Array Uint8ClampedArray WeakMap WeakSet decodeURI
                decodeURIComponent encodeURI encodeURIComponent escape eval globalThis isFinite isNaN parseFloat parseInt
                undefined unescape
                """;
        String web = """
                CustomEvent DOMException Event EventTarget Headers Response TextDecoder TextEncoder URL URLSearchParams
                addEventListener atob btoa clearInterval clearTimeout console dispatchEvent fetch localStorage performance
                queueMicrotask removeEventListener self sessionStorage setInterval setTimeout structuredClone
                AbortController AbortSignal Request crypto
                """;
        String setByTheProbe = "onunload";
        assertThat(probe("globals").valueStream().map(JsonNode::asText))
                .containsExactlyInAnyOrder((language + web + "ops books " + setByTheProbe).split("\\s+"));
    }

    @Test
    void noCodeCanBeLoadedAtRunTime() {
        assertThat(probe("escapes"))
                .isEqualTo(
                        json("['EvalError','EvalError','TypeError','TypeError','TypeError','TypeError','TypeError']"));
    }

    @Test
    void everyClockIsTheSessions() {
        try (var session = start(new StubSession(), "clock", 1)) {
            session.strategy.call(new Callback.BookTick(StubSession.SLUG, 0), START_MS + 1500);
            assertThat(session.lastLogged())
                    .isEqualTo(json("[1750000001500,'2025-06-15T15:06:41.500Z',1750000001500,0,'15/06/2025',1500]"));
        }
    }

    @Test
    void chanceDependsOnTheSeedAndNotOnHowOftenStateIsRead() {
        try (var watched = start(new StubSession(), "random", 1);
                var other = start(new StubSession(), "random", 2)) {
            watched.state();
            assertThat(watched.tick().lastLogged())
                    .isEqualTo(probe("random"))
                    .isNotEqualTo(other.tick().lastLogged());
        }
    }

    @Test
    void cryptoDependsOnTheSeedAndLeavesChanceAsItWas() {
        JsonNode drawn = probe("crypto");
        try (var other = start(new StubSession(), "crypto", 2)) {
            assertThat(drawn).isEqualTo(probe("crypto"));
            assertThat(drawn.get("id")).isNotEqualTo(other.tick().lastLogged().get("id"));
            assertThat(drawn.get("random")).isEqualTo(probe("random"));
        }
    }

    @Test
    void requestsSignalsAndCryptoFollowTheStandards() {
        try (var session = new StubSession().start(HOST.loader(Fixtures.compile("web/standard.js"), 1), "{}")) {
            assertThat(session.tick().fireTimers(60_000).logs).containsExactly("[]");
        }
    }

    @Test
    void aStrategyOfTheFirstReleaseMayBringItsOwn() {
        try (var session = new StubSession().start(HOST.loader(Fixtures.compile("web/own-globals.ts"), 1), "{}")) {
            session.tick().strategy.resume(new Reply.Fetched(1, "", 200, Map.of(), ""), START_MS);

            assertThat(session.fetches).extracting(FetchRequest::url).containsExactly("https://granted.test/own");
            assertThat(session.lastLogged()).isEqualTo(json("[200,2,7]"));
            assertThat(session.logs.getFirst()).contains("no AbortSignal");
        }
    }

    @Test
    void fetchSendsARequestWithItsOptionsOnTop() {
        try (var session = start(new StubSession(), "request", 1).tick()) {
            assertThat(session.fetches)
                    .extracting(FetchRequest::method, FetchRequest::headers, FetchRequest::bodyBase64)
                    .containsExactly(
                            tuple("POST", Map.of("content-type", "a/b", "x-late", "1"), "aGk="),
                            tuple("PUT", Map.of("x-other", "2"), "aGk="));
            assertThat(session.lastLogged()).isEqualTo(json("'TypeError'"));
        }
    }

    @Test
    void aCallbackWaitsForItsTimers() {
        try (var session = start(new StubSession(), "timers", 1).tick()) {
            assertThat(session.strategy.isWaiting()).isTrue();
            assertThat(session.fireTimers(60_000).lastLogged()).isEqualTo(json("['microtask','timeout',400,800]"));
            assertThat(session.strategy.isWaiting()).isFalse();
            assertThat(session.strategy.nextTimerMs()).isEqualTo(Strategy.NO_TIMER);
        }
    }

    @Test
    void clonesDeeply() {
        assertThat(probe("clone")).isEqualTo(json("[true,5,[2],7,'DataCloneError']"));
    }

    @Test
    void encodesText() {
        assertThat(probe("text"))
                .isEqualTo(
                        json(
                                "[[194,176,67],'€',['','YQ==','YWI=','YWJj','//4='],['a','ab','abc'],'InvalidCharacterError','InvalidCharacterError']"));
    }

    @Test
    void parsesAndChangesUrls() {
        assertThat(probe("urls")).isEqualTo(json("""
                ['https://example.com/a/c%20d/%C3%A9?x=1+2&y=%C2%B0#top','https://example.com','1 2','°',
                 'https://example.com:8443/a/c%20d/%C3%A9?x=a%26b&y=%C2%B0','a=1+1&b=2',false,false]"""));
    }

    @Test
    void dispatchesEventsFromLoadToUnload() {
        try (var session = start(new StubSession(), "events", 1).tick().call(new Callback.Shutdown())) {
            assertThat(session.logs).containsExactly("[\"load\",1]", "unload");
        }
    }

    @Test
    void localStorageSurvivesARestart() {
        StubSession session = new StubSession();
        session.savedStorage = "{\"runs\":\"1\"}";
        try (session) {
            assertThat(start(session, "storage", 1).strategy.storageJson()).isEqualTo(session.savedStorage);
            assertThat(session.tick().lastLogged()).isEqualTo(json("[{'runs':'2'},'5',1,'QuotaExceededError']"));
            assertThat(session.strategy.storageJson()).isEqualTo("{\"runs\":\"2\"}");
        }
    }

    @Test
    void theConsoleFormatsValues() {
        try (var session = start(new StubSession(), "console", 1).tick()) {
            assertThat(session.logs).containsExactly("list has 2 { a: [ 1, \"b\" ], m: Map { 1n => null } }");
        }
    }

    @Test
    void aPermissionNeedsBothTheManifestAndTheOperator() {
        assertThat(probe("permissions"))
                .isEqualTo(json("['granted','granted','denied','prompt','granted','prompt','denied','TypeError']"));
    }

    @Test
    void fetchIsARequestToTheSessionAndItsReplyAnInput() {
        try (var session = start(new StubSession(), "fetch", 1).tick()) {
            assertThat(session.fetches)
                    .containsExactly(new FetchRequest(
                            "https://granted.test/a?b=c%7Cd",
                            "POST",
                            Map.of("content-type", "text/plain;charset=UTF-8"),
                            "wrA=",
                            List.of("granted.test", "asked.test")));

            session.strategy.resume(new Reply.Refused(99, "meant for an earlier run"), START_MS);
            session.strategy.resume(
                    new Reply.Fetched(1, "https://granted.test/a", 200, Map.of("x-kind", "json"), "WzQyXQ=="),
                    START_MS);
            session.strategy.resume(new Reply.Refused(2, "too slow"), START_MS);

            List<String> results =
                    session.lastLogged().valueStream().map(JsonNode::toString).toList();
            assertThat(results.get(0)).contains("asked.test:443: the operator has not granted it");
            assertThat(results.get(1)).contains("unasked.test:443: the manifest does not ask for it");
            assertThat(results.subList(2, 6))
                    .containsExactly("true", "\"json\"", "[42]", "\"TypeError: fetch failed: too slow\"");
        }
    }
}
