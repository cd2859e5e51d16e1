package dev.isobar.simulator.polymarket;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.simulator.http.StandIn;
import dev.isobar.simulator.http.Wire;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.UUID;
import java.util.function.BiPredicate;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.HttpResponse;

/** Polymarket's relayer, which takes the calls of deposit, Safe and proxy wallets to the chain. */
final class RelayerStandIn implements StandIn {
    final Deque<RelayerFault> faults = new ArrayDeque<>();

    private final PolygonStandIn polygon;

    /** By the relayer's name for the kind of wallet, and by address. */
    private final BiPredicate<String, String> deployed;

    private int noncesBehind;

    RelayerStandIn(PolygonStandIn polygon, BiPredicate<String, String> deployed) {
        this.polygon = polygon;
        this.deployed = deployed;
    }

    @Override
    public HttpResponse answer(HttpRequest request, String body) {
        String path = request.getUri().path();
        if (path.equals("/deployed")) {
            String type = Wire.optional(request, "type").orElse("SAFE");
            return Wire.reply(
                    200, Wire.object().put("deployed", deployed.test(type, Wire.required(request, "address"))));
        } else if (Wire.header(request, "RELAYER_API_KEY").isEmpty()) {
            return Wire.clobError(401, "invalid authorization");
        }
        return switch (path) {
            case "/submit" -> submit(Wire.parse(body));
            case "/transaction" -> {
                boolean succeeded = polygon.mined.getOrDefault(Wire.required(request, "id"), false);
                yield Wire.reply(
                        200,
                        Wire.array().add(Wire.object().put("state", succeeded ? "STATE_CONFIRMED" : "STATE_FAILED")));
            }
            default -> {
                ObjectNode reply = Wire.object().put("nonce", Integer.toString(polygon.mined.size() - noncesBehind));
                yield Wire.reply(
                        200,
                        reply.put(
                                "address",
                                path.equals("/relay-payload") ? RelayedCall.RELAY : Wire.required(request, "address")));
            }
        };
    }

    private HttpResponse submit(JsonNode request) {
        RelayedCall call = RelayedCall.verified(request);
        RelayerFault fault = faults.pollFirst();
        if (fault == RelayerFault.RATE_LIMITED) {
            return Wire.clobError(429, "Too Many Requests");
        } else if (fault == RelayerFault.WALLET_BUSY) {
            return Wire.clobError(400, "wallet busy: active action exists");
        } else if (fault == RelayerFault.NONCE_TAKEN) {
            polygon.mined.put(UUID.randomUUID().toString(), true);
            noncesBehind++;
        }
        int nonce = request.path("nonce").asInt();
        if (nonce != polygon.mined.size()) {
            return Wire.clobError(
                    400, "batch nonce %d does not match on-chain nonce %d".formatted(nonce, polygon.mined.size()));
        }
        noncesBehind = 0;
        String id = UUID.randomUUID().toString();
        polygon.mine(id, call.target(), call.data());
        return polygon.unlessLost(Wire.object().put("transactionID", id).put("state", "STATE_NEW"));
    }
}
