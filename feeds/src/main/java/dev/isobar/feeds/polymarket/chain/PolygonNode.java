package dev.isobar.feeds.polymarket.chain;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.feeds.FeedException;
import dev.isobar.feeds.FeedJson;
import dev.isobar.feeds.FeedSettings;
import dev.isobar.feeds.HttpService;
import dev.isobar.feeds.Values;
import dev.isobar.feeds.polymarket.signing.Deployment;
import java.math.BigInteger;
import java.net.URI;
import java.util.stream.Stream;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.jspecify.annotations.Nullable;
import org.web3j.abi.datatypes.Address;
import org.web3j.abi.datatypes.generated.Uint256;

/** JSON-RPC to a Polygon node. Its URL often holds a key, so only the host is ever shown. Every call blocks. */
public final class PolygonNode {
    private static final int MIN_KEY_CHARS = 16;

    private final HttpService http;
    private final URI url;

    public PolygonNode(ActorSystem<?> system, FeedSettings.Http settings, URI url) {
        this.url = url;
        String[] secrets = Stream.of((url.getRawPath() + "/" + url.getRawQuery()).split("[/=&]"))
                .filter(part -> part.length() >= MIN_KEY_CHARS)
                .toArray(String[]::new);
        this.http = new HttpService(system, settings, "The Polygon node", url, secrets);
    }

    /** Null without {@code ISOBAR_POLYGON_RPC_URL}. */
    public static @Nullable PolygonNode ifSet(ActorSystem<?> system, FeedSettings feeds) {
        URI url = feeds.polymarket().rpcUrl();
        return url == null ? null : new PolygonNode(system, feeds.http(), url);
    }

    public long sharesMicros(String owner, Deployment deployment, String tokenId) {
        CallData call = CallData.encode(
                deployment.ledger(), "balanceOf", new Address(owner), new Uint256(new BigInteger(tokenId)));
        return number("eth_call", transaction(owner, call), "latest")
                .min(BigInteger.valueOf(Long.MAX_VALUE))
                .longValue();
    }

    /** A call that would revert is a permanent failure. */
    BigInteger estimateGas(String from, CallData call) {
        return number("eth_estimateGas", transaction(from, call));
    }

    /** Whether the spender may move both the owner's pUSD and its shares. */
    public boolean isApproved(String owner, Deployment deployment, String spender) {
        return Stream.of(
                        CallData.encode(Deployment.COLLATERAL, "allowance", new Address(owner), new Address(spender)),
                        CallData.encode(
                                deployment.ledger(), "isApprovedForAll", new Address(owner), new Address(spender)))
                .allMatch(call ->
                        number("eth_call", transaction(owner, call), "latest").signum() > 0);
    }

    private static ObjectNode transaction(String from, CallData call) {
        return FeedJson.object().put("from", from).put("to", call.target()).put("data", call.data());
    }

    BigInteger number(String method, Object... parameters) {
        return number(call(method, parameters));
    }

    static BigInteger number(JsonNode hex) {
        if (!hex.asText().matches("0x\\p{XDigit}{1,64}")) {
            throw FeedException.temporary(
                    "The Polygon node sent something else for a number: " + Values.excerpt(hex.toString()));
        }
        return new BigInteger(hex.asText().substring(2), 16);
    }

    /** A revert is a permanent failure. */
    JsonNode call(String method, Object... parameters) {
        ObjectNode request =
                FeedJson.object().put("jsonrpc", "2.0").put("id", 1).put("method", method);
        Stream.of(parameters).forEach(request.putArray("params")::addPOJO);
        JsonNode reply = http.exchange(
                        HttpRequest.POST(url.toString()).withEntity(ContentTypes.APPLICATION_JSON, request.toString()))
                .parse(FeedJson::parse);
        if (reply.hasNonNull("error") || !reply.has("result")) {
            String why = "The Polygon node refused " + method + ": "
                    + Values.excerpt(reply.at("/error/message").asText());
            throw why.contains("revert") ? FeedException.permanent(why) : FeedException.temporary(why);
        }
        return reply.path("result");
    }
}
