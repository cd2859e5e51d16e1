package dev.isobar.feeds.polymarket.clob;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.feeds.FeedJson;
import dev.isobar.feeds.HttpReply;
import dev.isobar.feeds.HttpService;
import dev.isobar.feeds.MalformedException;
import dev.isobar.feeds.gateway.SendPermit;
import dev.isobar.feeds.polymarket.signing.ApiKey;
import dev.isobar.feeds.polymarket.signing.Deployment;
import dev.isobar.feeds.polymarket.signing.Signer;
import java.time.Instant;
import java.util.Map;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpMethod;
import org.apache.pekko.http.javadsl.model.HttpMethods;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.headers.RawHeader;
import org.jspecify.annotations.Nullable;
import org.web3j.crypto.Keys;

/** Gets the wallet's API key from the order book, and signs requests with it. Every call blocks. */
final class ClobAuth {
    private final HttpService http;
    private final Signer signer;
    private volatile @Nullable ApiKey apiKey;

    ClobAuth(HttpService http, Signer signer) {
        this.http = http;
        this.signer = signer;
    }

    /** Derived from the private key, or made if the account has none, and kept in memory only. */
    synchronized ApiKey apiKey() {
        ApiKey known = apiKey;
        if (known == null) {
            HttpReply reply = attested(HttpMethods.GET, "/auth/derive-api-key");
            if (reply.status() == 400 || reply.status() == 404) {
                reply = attested(HttpMethods.POST, "/auth/api-key");
            }
            known = reply.parse(ClobAuth::readApiKey);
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
        return http.request(method, path, query)
                .addHeader(RawHeader.create("POLY_ADDRESS", Keys.toChecksumAddress(signer.address())))
                .addHeader(RawHeader.create("POLY_TIMESTAMP", Long.toString(seconds)))
                .addHeader(RawHeader.create("POLY_SIGNATURE", signature));
    }

    /** Signs the request, and sends it through {@code via}. The body leaves only if a {@code permit} allows it. */
    HttpReply call(
            HttpService via,
            HttpMethod method,
            String path,
            Map<String, String> query,
            String body,
            @Nullable SendPermit permit) {
        ApiKey key = apiKey();
        long seconds = Instant.now().getEpochSecond();
        HttpRequest request = signed(method, path, query, seconds, key.sign(seconds, method.value(), path, body))
                .addHeader(RawHeader.create("POLY_API_KEY", key.key()))
                .addHeader(RawHeader.create("POLY_PASSPHRASE", key.passphrase()));
        HttpReply reply = via.exchange(
                permit != null
                        ? request.withEntity(permit.guard(body))
                        : body.isEmpty() ? request : request.withEntity(ContentTypes.APPLICATION_JSON, body));
        if (reply.status() == 401) {
            apiKey = null;
        }
        return new HttpReply(reply.service(), reply.status(), key.redact(reply.body()));
    }
}
