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
import dev.isobar.feeds.polymarket.signing.Deployment;
import dev.isobar.feeds.polymarket.signing.OrderStruct;
import dev.isobar.feeds.polymarket.signing.Signer;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpMethod;
import org.apache.pekko.http.javadsl.model.HttpMethods;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.headers.RawHeader;
import org.jspecify.annotations.Nullable;
import org.web3j.crypto.Keys;

/** The order book's private API, for one wallet. Every call blocks, and a failure is a {@link FeedException}. */
public final class ClobClient {
    /** The wallet's pUSD, and how much of it each contract, by its address in lower case, may spend. */
    public record Collateral(long balanceMicros, Map<String, BigDecimal> allowances) {}

    private static final String HEARTBEATS = "/v1/heartbeats";
    private static final String LAST_PAGE = "LTE=";
    private static final int MAX_PAGES = 500;
    private static final BigDecimal MAX_BALANCE = BigDecimal.valueOf(Long.MAX_VALUE / 2);

    /** The venue lets an order lapse this long before its expiration. */
    private static final long EXPIRY_LEAD_SECONDS = 60;

    /** Three minutes, and one for the journey. */
    private static final long MIN_EXPIRATION_SECONDS = 240;

    private final HttpService http;

    /** Apart, so that a heartbeat neither waits behind other requests nor as long as they do. */
    private final HttpService heartbeats;

    private final Signer signer;
    private final Wallet wallet;
    private volatile @Nullable ApiKey apiKey;

    /** Throws {@link BadInputException} if no key is set. */
    public ClobClient(ActorSystem<?> system, FeedSettings settings) {
        this.signer = settings.polymarket().requireSigner();
        this.wallet = settings.polymarket().wallet();
        this.http = new HttpService(system, settings.http(), "Polymarket", settings.clobUrl());
        FeedSettings.Http brief = new FeedSettings.Http(
                Heartbeat.TIMEOUT,
                settings.http().maxReplyBytes(),
                settings.http().userAgent());
        this.heartbeats = new HttpService(system, brief, "Polymarket", settings.clobUrl());
    }

    public Wallet wallet() {
        return wallet;
    }

    /** Derived from the private key, or made if the account has none, and kept in memory only. */
    synchronized ApiKey apiKey() {
        ApiKey known = apiKey;
        if (known == null) {
            HttpReply reply = attested(HttpMethods.GET, "/auth/derive-api-key");
            if (reply.status() == 400 || reply.status() == 404) {
                reply = attested(HttpMethods.POST, "/auth/api-key");
            }
            known = reply.parse(ClobClient::readApiKey);
            apiKey = known;
        }
        return known;
    }

    private static ApiKey readApiKey(String body) {
        try {
            JsonNode json = FeedJson.parse(body);
            ApiKey key = new ApiKey(
                    FeedJson.text(json, "apiKey"), FeedJson.text(json, "secret"), FeedJson.text(json, "passphrase"));
            if (key.secret().matches("[\\w+/-]{8,}={0,2}") && (key.key() + key.passphrase()).matches("\\p{Graph}+")) {
                return key;
            }
        } catch (MalformedException _) {
            // Reported below, without quoting what may be a secret.
        }
        throw new MalformedException("it holds no API key");
    }

    private HttpReply attested(HttpMethod method, String path) {
        long seconds = Instant.now().getEpochSecond();
        return http.exchange(signed(method, path, Map.of(), seconds, signer.attest(Deployment.CHAIN_ID, seconds, 0))
                .addHeader(RawHeader.create("POLY_NONCE", "0")));
    }

    private HttpRequest signed(
            HttpMethod method, String path, Map<String, String> query, long seconds, String signature) {
        return HttpRequest.create()
                .withMethod(method)
                .withUri(http.uri(path, query))
                .addHeader(RawHeader.create("POLY_ADDRESS", Keys.toChecksumAddress(signer.address())))
                .addHeader(RawHeader.create("POLY_TIMESTAMP", Long.toString(seconds)))
                .addHeader(RawHeader.create("POLY_SIGNATURE", signature));
    }

    private HttpReply call(
            HttpMethod method, String path, Map<String, String> query, String body, @Nullable SendPermit permit) {
        ApiKey key = apiKey();
        long seconds = Instant.now().getEpochSecond();
        HttpRequest request = signed(method, path, query, seconds, key.sign(seconds, method.value(), path, body))
                .addHeader(RawHeader.create("POLY_API_KEY", key.key()))
                .addHeader(RawHeader.create("POLY_PASSPHRASE", key.passphrase()));
        HttpReply reply = (path.equals(HEARTBEATS) ? heartbeats : http)
                .exchange(
                        permit != null
                                ? request.withEntity(permit.guard(body))
                                : body.isEmpty() ? request : request.withEntity(ContentTypes.APPLICATION_JSON, body));
        if (reply.status() == 401) {
            apiKey = null;
        }
        return new HttpReply(reply.service(), reply.status(), key.redact(reply.body()));
    }

    private HttpReply get(String path, Map<String, String> query) {
        return call(HttpMethods.GET, path, query, "", null);
    }

    List<ClobMessages.Answer> post(List<ClobOrder> orders, SendPermit permit) {
        ArrayNode batch = FeedJson.array();
        orders.forEach(order -> batch.add(wire(order)));
        HttpReply reply = orders.size() == 1
                ? call(HttpMethods.POST, "/order", Map.of(), batch.get(0).toString(), permit)
                : call(HttpMethods.POST, "/orders", Map.of(), batch.toString(), permit);
        return ClobMessages.answers(reply, orders.size());
    }

    private ObjectNode wire(ClobOrder order) {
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
        call(HttpMethods.DELETE, "/orders", Map.of(), ids.toString(), null).parse(FeedJson::parse);
    }

    /** Returns the id for the next one. Another node may have used this one; the refusal then holds the right id. */
    String heartbeat(String id) {
        HttpReply reply = beat(id);
        if (reply.status() == 400) {
            reply = beat(new HttpReply(reply.service(), 200, reply.body()).parse(ClobClient::heartbeatId));
        }
        return reply.parse(ClobClient::heartbeatId);
    }

    private HttpReply beat(String id) {
        return call(
                HttpMethods.POST,
                HEARTBEATS,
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

    /** By the first page of trades alone. */
    boolean hasTradedFrom(String address) {
        return get("/data/trades", Map.of("maker_address", Keys.toChecksumAddress(address)))
                .parse(body -> FeedJson.parse(body).findValuesAsText("maker_address").stream()
                        .anyMatch(address::equalsIgnoreCase));
    }

    /** All of them or a failure, never a part. */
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

    /** Of the key's wallet of that kind, whose address the venue works out itself. */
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
        return http.exchange(HttpRequest.create().withUri(http.uri("/time", Map.of())))
                .parse(body -> Values.timeMs("time", Values.decimal("time", body)));
    }
}
