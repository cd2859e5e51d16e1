package dev.isobar.feeds.polymarket.clob;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.core.BadInputException;
import dev.isobar.core.order.TimeInForce;
import dev.isobar.core.polymarket.ClobOrder;
import dev.isobar.core.polymarket.Contract;
import dev.isobar.core.polymarket.Wallet;
import dev.isobar.feeds.FeedException;
import dev.isobar.feeds.FeedJson;
import dev.isobar.feeds.FeedSettings;
import dev.isobar.feeds.HttpReply;
import dev.isobar.feeds.HttpService;
import dev.isobar.feeds.MalformedException;
import dev.isobar.feeds.Values;
import dev.isobar.feeds.gateway.SendPermit;
import dev.isobar.feeds.polymarket.signing.ApiKey;
import dev.isobar.feeds.polymarket.signing.OrderStruct;
import dev.isobar.feeds.polymarket.signing.Signer;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.http.javadsl.model.HttpMethods;
import org.jspecify.annotations.Nullable;
import org.web3j.crypto.Keys;

/** The order book's private API, for one wallet. Every call blocks, and a failure is a {@link FeedException}. */
public final class ClobClient {
    /** The wallet's pUSD, and how much of it each contract, by its address in lower case, may spend. */
    public record Collateral(long balanceMicros, Map<String, BigDecimal> allowances) {}

    private static final String LAST_PAGE = "LTE=";
    private static final int MAX_PAGES = 500;
    private static final BigDecimal MAX_BALANCE = BigDecimal.valueOf(Long.MAX_VALUE / 2);

    /** The venue lets an order lapse this long before its expiration. */
    private static final long EXPIRY_LEAD_SECONDS = 60;

    /** The venue's minimum of three minutes, and one more for the order to reach it. */
    private static final long MIN_EXPIRATION_SECONDS = 240;

    private final HttpService http;

    /** A pool of its own, so that a heartbeat neither waits behind other requests nor as long as they do. */
    private final HttpService heartbeats;

    private final Signer signer;
    private final Wallet wallet;
    private final ClobAuth auth;

    /** Throws {@link BadInputException} if no key is set. */
    public ClobClient(ActorSystem<?> system, FeedSettings settings) {
        this.signer = settings.polymarket().requireSigner();
        this.wallet = settings.polymarket().wallet();
        this.http = new HttpService(system, settings.http(), "Polymarket", settings.clobUrl());
        this.auth = new ClobAuth(http, signer);
        FeedSettings.Http shortTimeout = new FeedSettings.Http(
                Heartbeat.TIMEOUT,
                settings.http().maxReplyBytes(),
                settings.http().userAgent());
        this.heartbeats = new HttpService(system, shortTimeout, "Polymarket", settings.clobUrl());
    }

    public Wallet wallet() {
        return wallet;
    }

    ApiKey apiKey() {
        return auth.apiKey();
    }

    private HttpReply get(String path, Map<String, String> query) {
        return auth.call(http, HttpMethods.GET, path, query, "", null);
    }

    List<ClobMessages.Answer> post(List<ClobOrder> orders, SendPermit permit) {
        ArrayNode batch = FeedJson.array();
        orders.forEach(order -> batch.add(signedJson(order)));
        HttpReply reply = orders.size() == 1
                ? auth.call(
                        http, HttpMethods.POST, "/order", Map.of(), batch.get(0).toString(), permit)
                : auth.call(http, HttpMethods.POST, "/orders", Map.of(), batch.toString(), permit);
        return ClobMessages.answers(reply, orders.size());
    }

    private ObjectNode signedJson(ClobOrder order) {
        OrderStruct struct = OrderStruct.of(order, wallet);
        long expiration = order.expiresAtMs() == null
                ? 0
                : Math.max(
                        Math.ceilDiv(order.expiresAtMs(), 1000) + EXPIRY_LEAD_SECONDS,
                        order.timestampMs() / 1000 + MIN_EXPIRATION_SECONDS);
        ObjectNode json = FeedJson.object();
        json.putObject("order")
                .put("salt", struct.salt())
                .put("maker", Keys.toChecksumAddress(struct.maker()))
                .put("signer", Keys.toChecksumAddress(struct.signer()))
                .put("tokenId", struct.tokenId())
                .put("makerAmount", Long.toString(struct.amounts().makerMicros()))
                .put("takerAmount", Long.toString(struct.amounts().takerMicros()))
                .put("side", order.side().name())
                .put("signatureType", struct.signatureType())
                .put("timestamp", Long.toString(struct.timestampMs()))
                .put("metadata", struct.metadata())
                .put("builder", struct.builder())
                .put("expiration", Long.toString(expiration))
                .put("signature", struct.signature(signer));
        return json.put("owner", apiKey().key())
                .put("orderType", (order.tif() == TimeInForce.IOC ? TimeInForce.FAK : order.tif()).name())
                .put("postOnly", order.postOnly())
                .put("deferExec", false);
    }

    /** The reply does not say how much had been matched, so it settles nothing. */
    void cancel(List<String> hashes) {
        ArrayNode ids = FeedJson.array();
        hashes.forEach(ids::add);
        auth.call(http, HttpMethods.DELETE, "/orders", Map.of(), ids.toString(), null)
                .parse(FeedJson::parse);
    }

    /** Returns the id for the next heartbeat. Another node may have used up {@code id}; the refusal then holds the right id. */
    String heartbeat(String id) {
        HttpReply reply = beat(id);
        if (reply.status() == 400) {
            reply = beat(new HttpReply(reply.service(), 200, reply.body()).parse(ClobClient::heartbeatId));
        }
        return reply.parse(ClobClient::heartbeatId);
    }

    private HttpReply beat(String id) {
        return auth.call(
                heartbeats,
                HttpMethods.POST,
                "/v1/heartbeats",
                Map.of(),
                FeedJson.object().put("heartbeat_id", id).toString(),
                null);
    }

    private static String heartbeatId(String body) {
        return FeedJson.parse(body).path("heartbeat_id").asText("");
    }

    List<ClobMessages.VenueOrder> openOrders() {
        return pages("/data/orders", Map.of(), ClobMessages::order);
    }

    /** Empty if the venue does not show it, which it may not for an order that has finished. */
    Optional<ClobMessages.VenueOrder> order(String hash) {
        HttpReply reply = get("/data/order/" + hash, Map.of());
        return reply.status() == 404
                ? Optional.empty()
                : reply.parse(body -> Optional.of(FeedJson.parse(body))
                        .filter(json -> !json.isEmpty())
                        .map(ClobMessages::order));
    }

    List<ClobMessages.VenueTrade> tradesAfter(long timeMs) {
        return trades(Map.of("after", Long.toString(timeMs / 1000)));
    }

    /** The trade with this id, however old it is. */
    List<ClobMessages.VenueTrade> tradesWithId(String tradeId) {
        return trades(Map.of("id", tradeId));
    }

    private List<ClobMessages.VenueTrade> trades(Map<String, String> filter) {
        return pages("/data/trades", filter, json -> ClobMessages.trade(json, System.currentTimeMillis()));
    }

    /** Looks at the first page of trades only. */
    boolean hasTradedFrom(String address) {
        return get("/data/trades", Map.of("maker_address", Keys.toChecksumAddress(address)))
                .parse(body -> FeedJson.parse(body).findValuesAsText("maker_address").stream()
                        .anyMatch(address::equalsIgnoreCase));
    }

    /** The items of every page. It fails rather than return only some. */
    private <T> List<T> pages(String path, Map<String, String> filter, Function<JsonNode, T> reader) {
        List<T> items = new ArrayList<>();
        Map<String, String> query = new HashMap<>(filter);
        for (int page = 0; page < MAX_PAGES; page++) {
            String next = get(path, query).parse(body -> {
                JsonNode json = FeedJson.parse(body);
                JsonNode data = json.isArray() ? json : json.path("data");
                if (!data.isArray()) {
                    throw new MalformedException("data is missing");
                }
                data.forEach(item -> items.add(reader.apply(item)));
                return json.path("next_cursor").asText("");
            });
            if (next.isEmpty() || next.equals(LAST_PAGE)) {
                return items;
            }
            query.put("next_cursor", next);
        }
        throw FeedException.temporary(path + " has more than " + MAX_PAGES + " pages");
    }

    public Collateral collateral() {
        return collateral(wallet.type());
    }

    /** The collateral of the key's wallet of that kind, whose address the venue works out itself. */
    Collateral collateral(Wallet.Type kind) {
        return get("/balance-allowance", asset(kind, "COLLATERAL", null)).parse(body -> {
            JsonNode json = FeedJson.parse(body);
            JsonNode granted = json.path("allowances");
            Map<String, BigDecimal> allowances = new HashMap<>();
            granted.fieldNames()
                    .forEachRemaining(spender ->
                            allowances.put(spender.toLowerCase(Locale.ROOT), FeedJson.decimal(granted, spender)));
            return new Collateral(balance(json), allowances);
        });
    }

    /** Empty if the venue does not know the token, as may be the case once its market has closed. */
    Optional<Long> sharesMicros(Contract contract, String tokenId) {
        HttpReply reply = get("/balance-allowance", shares(contract, tokenId));
        return reply.status() == 404
                ? Optional.empty()
                : Optional.of(reply.parse(body -> balance(FeedJson.parse(body))));
    }

    /** Has the venue look at the chain again, for the cash and for the shares of these markets. A 404 is no fault: its own clients ignore one. */
    public void refreshBalances(Collection<Contract> contracts) {
        List<Map<String, String>> assets = new ArrayList<>(List.of(asset(wallet.type(), "COLLATERAL", null)));
        for (Contract contract : contracts) {
            assets.addAll(List.of(shares(contract, contract.yesTokenId()), shares(contract, contract.noTokenId())));
        }
        for (Map<String, String> asset : assets) {
            HttpReply reply = get("/balance-allowance/update", asset);
            if (reply.status() != 404) {
                reply.parse(Function.identity());
            }
        }
    }

    private Map<String, String> shares(Contract contract, String tokenId) {
        return asset(wallet.type(), contract.tradesOnV2() ? "CONDITIONAL-V2" : "CONDITIONAL", tokenId);
    }

    private static Map<String, String> asset(Wallet.Type kind, String type, @Nullable String tokenId) {
        Map<String, String> query =
                new HashMap<>(Map.of("asset_type", type, "signature_type", Integer.toString(kind.signatureType())));
        if (tokenId != null) {
            query.put("token_id", tokenId);
        }
        return query;
    }

    private static long balance(JsonNode json) {
        return Values.within("balance", FeedJson.decimal(json, "balance"), BigDecimal.ZERO, MAX_BALANCE)
                .longValue();
    }

    /** The venue's clock. */
    long timeSeconds() {
        return http.exchange(http.request(HttpMethods.GET, "/time", Map.of()))
                .parse(body -> Values.timeMs("time", Values.decimal("time", body)));
    }
}
