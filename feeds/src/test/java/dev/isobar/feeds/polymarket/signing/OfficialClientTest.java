package dev.isobar.feeds.polymarket.signing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.core.Micros;
import dev.isobar.core.Side;
import dev.isobar.core.order.Outcome;
import dev.isobar.core.order.TimeInForce;
import dev.isobar.core.polymarket.ClobOrder;
import dev.isobar.core.polymarket.Contract;
import dev.isobar.core.polymarket.Wallet;
import dev.isobar.feeds.FeedJson;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds seeded orders against {@code @polymarket/clob-client-v2}, which {@code npm ci} installs. */
@Tag("node")
class OfficialClientTest {
    private static final int ORDERS = 400;
    private static final String KEY = "0x" + "1d".repeat(32);
    private static final Signer SIGNER = Signer.of(KEY).orElseThrow();
    private static final long[] TICKS = {100_000, 10_000, 5_000, 2_500, 1_000, 100};

    private record Case(ClobOrder order, Wallet wallet) {
        static Case draw(Random random) {
            Wallet.Type type = List.of(Wallet.Type.values()).get(random.nextInt(4));
            long tick = TICKS[random.nextInt(TICKS.length)];
            Contract contract = new Contract(
                    "m",
                    random.nextBoolean() ? "v1" : "v2",
                    "",
                    new BigInteger(256, random).toString(),
                    new BigInteger(256, random).toString(),
                    random.nextBoolean());
            return new Case(
                    new ClobOrder(
                            contract,
                            List.of(Outcome.values()).get(random.nextInt(2)),
                            List.of(Side.values()).get(random.nextInt(2)),
                            random.nextLong(10_000, 200_000) * 10_000,
                            random.nextLong(1, Micros.ONE / tick) * tick,
                            tick,
                            List.of(TimeInForce.values()).get(random.nextInt(5)),
                            false,
                            null,
                            0,
                            0),
                    new Wallet(
                            type,
                            type == Wallet.Type.KEY
                                    ? SIGNER.address()
                                    : "0x%040x".formatted(new BigInteger(160, random)),
                            SIGNER.address()));
        }

        boolean isForMoney() {
            return order.side() == Side.BUY && !order.tif().rests();
        }

        ObjectNode json() {
            ObjectNode json = FeedJson.object()
                    .put("key", KEY)
                    .put("signatureType", wallet.type().signatureType())
                    .put("wallet", wallet.address())
                    .put("version", order.contract().tradesOnV2() ? 3 : 2);
            json.putObject("options")
                    .put("tickSize", Micros.toDecimal(order.tickMicros()).toPlainString())
                    .put("negRisk", order.contract().negRisk());
            json.putObject("order")
                    .put("tokenID", order.tokenId())
                    .put("side", order.side().name())
                    .put("price", Micros.toDecimal(order.priceMicros()))
                    .put(
                            order.tif().rests() ? "size" : "amount",
                            Micros.toDecimal(
                                    isForMoney()
                                            ? Micros.notional(order.qtyMicros(), order.priceMicros())
                                            : order.qtyMicros()));
            return json;
        }
    }

    @Test
    void amountsAndSignaturesAreThoseOfTheOfficialClient(@TempDir Path folder) throws Exception {
        Random random = new Random(8);
        List<Case> cases =
                Stream.generate(() -> Case.draw(random)).limit(ORDERS).toList();
        JsonNode theirs = OfficialClient.run(
                "sign-orders.mjs", cases.stream().map(Case::json).toList(), folder);
        assertThat(theirs).hasSize(ORDERS);
        for (int i = 0; i < ORDERS; i++) {
            compare(cases.get(i), theirs.get(i));
        }
    }

    /** The client draws its own salt and timestamp, so ours is built with those. */
    private static void compare(Case asked, JsonNode theirs) {
        OrderStruct ours = OrderStruct.of(asked.order(), asked.wallet());
        Amounts official = new Amounts(
                theirs.get("makerAmount").asLong(), theirs.get("takerAmount").asLong());
        // On a tick finer than a cent, the client gives a market buy more than the four decimals that the venue takes.
        long excess = asked.isForMoney() && asked.order().tickMicros() < Micros.CENT ? official.takerMicros() % 100 : 0;
        assertThat(ours.amounts())
                .as("%s", asked)
                .isEqualTo(new Amounts(official.makerMicros(), official.takerMicros() - excess));
        OrderStruct same = new OrderStruct(
                ours.domain(),
                theirs.get("salt").asLong(),
                ours.maker(),
                ours.signer(),
                ours.tokenId(),
                official,
                ours.side(),
                ours.signatureType(),
                theirs.get("timestamp").asLong(),
                ours.metadata(),
                ours.builder());
        assertThat(same.signature(SIGNER))
                .as("%s", asked)
                .isEqualTo(theirs.get("signature").asText());
    }
}
