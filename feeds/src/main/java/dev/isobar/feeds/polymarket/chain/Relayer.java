package dev.isobar.feeds.polymarket.chain;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.core.polymarket.Wallet;
import dev.isobar.feeds.FeedJson;
import dev.isobar.feeds.FeedSettings;
import dev.isobar.feeds.HttpReply;
import dev.isobar.feeds.HttpService;
import dev.isobar.feeds.MalformedException;
import dev.isobar.feeds.Values;
import java.math.BigDecimal;
import java.util.Map;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpMethods;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.headers.RawHeader;

/** Polymarket's relayer, which sends a wallet's transactions and pays their gas. Every call blocks. */
public final class Relayer {
    /** What the wallet's next transaction is signed with. Only a proxy wallet's has a {@code relay}, its sender. */
    record Next(long nonce, String relay) {}

    private final HttpService http;
    private final Wallet wallet;
    private final String key;

    public Relayer(ActorSystem<?> system, FeedSettings feeds) {
        FeedSettings.Polymarket settings = feeds.polymarket();
        this.wallet = settings.wallet();
        this.key = settings.relayerKey();
        this.http = new HttpService(system, feeds.http(), "Polymarket's relayer", settings.relayerUrl(), key);
    }

    /** Whether a deposit or Safe wallet exists. It needs no key. The relayer does not know this of other kinds. */
    public boolean isDeployed(Wallet asked) {
        Map<String, String> query = Map.of("address", asked.address(), "type", nameOf(asked.type()));
        return http.exchange(get("/deployed", query))
                .parse(body -> FeedJson.parse(body).path("deployed").asBoolean());
    }

    Next next() {
        boolean proxy = wallet.type() == Wallet.Type.PROXY;
        Map<String, String> query = Map.of("address", wallet.keyAddress(), "type", nameOf(wallet.type()));
        return withKey(get(proxy ? "/relay-payload" : "/v1/account/transactions/params", query))
                .parse(body -> {
                    JsonNode json = FeedJson.parse(body);
                    String relay = proxy ? FeedJson.text(json, "address") : "";
                    if (proxy && !relay.matches("0x\\p{XDigit}{40}")) {
                        throw new MalformedException("address is not an address");
                    }
                    return new Next(
                            Values.within(
                                            "nonce",
                                            FeedJson.decimal(json, "nonce"),
                                            BigDecimal.ZERO,
                                            BigDecimal.valueOf(Long.MAX_VALUE))
                                    .longValue(),
                            relay);
                });
    }

    HttpReply submit(String request) {
        return withKey(
                http.request(HttpMethods.POST, "/submit", Map.of()).withEntity(ContentTypes.APPLICATION_JSON, request));
    }

    String state(String transactionId) {
        return withKey(get("/transaction", Map.of("id", transactionId)))
                .parse(body -> FeedJson.parse(body).findPath("state").asText());
    }

    private static String nameOf(Wallet.Type type) {
        return type == Wallet.Type.DEPOSIT ? "WALLET" : type.name();
    }

    private HttpRequest get(String path, Map<String, String> query) {
        return http.request(HttpMethods.GET, path, query);
    }

    private HttpReply withKey(HttpRequest request) {
        return http.exchange(request.addHeader(RawHeader.create("RELAYER_API_KEY", key))
                .addHeader(RawHeader.create("RELAYER_API_KEY_ADDRESS", wallet.keyAddress())));
    }
}
