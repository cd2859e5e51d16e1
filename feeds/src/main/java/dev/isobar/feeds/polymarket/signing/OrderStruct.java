package dev.isobar.feeds.polymarket.signing;

import static dev.isobar.feeds.polymarket.signing.Eip712.word;

import dev.isobar.core.Side;
import dev.isobar.core.polymarket.ClobOrder;
import dev.isobar.core.polymarket.Wallet;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import org.web3j.utils.Numeric;

/** The signed part of an order. Its expiry and its time in force are sent unsigned. */
public record OrderStruct(
        Domain domain,
        long salt,
        String maker,
        String signer,
        String tokenId,
        Amounts amounts,
        Side side,
        int signatureType,
        long timestampMs,
        String metadata,
        String builder) {
    public record Domain(String version, long chainId, String exchange) {
        byte[] separator() {
            return Eip712.domain("Polymarket CTF Exchange", version, chainId, exchange);
        }
    }

    private static final String ZERO = "0x" + "0".repeat(64);
    private static final String TYPE =
            "Order(uint256 salt,address maker,address signer,uint256 tokenId,uint256 makerAmount,"
                    + "uint256 takerAmount,uint8 side,uint8 signatureType,uint256 timestamp,bytes32 metadata,bytes32 builder)";
    private static final String WRAPPER_TYPE =
            "TypedDataSign(Order contents,string name,string version,uint256 chainId,address verifyingContract,bytes32 salt)"
                    + TYPE;

    public static OrderStruct of(ClobOrder order, Wallet wallet) {
        return new OrderStruct(
                Deployment.of(order.contract()).domain(),
                order.salt(),
                wallet.address(),
                wallet.type() == Wallet.Type.DEPOSIT ? wallet.address() : wallet.keyAddress(),
                order.tokenId(),
                Amounts.of(order),
                order.side(),
                wallet.type().signatureType(),
                order.timestampMs(),
                ZERO,
                ZERO);
    }

    /** The order's id at the venue. It takes no key to know it. */
    public String hash() {
        return Numeric.toHexString(Eip712.digest(domain.separator(), contents()));
    }

    /** A deposit wallet checks the signature itself, and takes it in the nested form of ERC-7739. */
    public String signature(Signer key) {
        if (signatureType != Wallet.Type.DEPOSIT.signatureType()) {
            return key.sign(Eip712.digest(domain.separator(), contents()));
        }
        byte[] trailer = Eip712.concat(domain.separator(), contents(), TYPE.getBytes(StandardCharsets.US_ASCII));
        return key.sign(wrappedDigest()) + Numeric.toHexStringNoPrefix(trailer) + "%04x".formatted(TYPE.length());
    }

    byte[] wrappedDigest() {
        return Eip712.digest(
                domain.separator(),
                Eip712.struct(
                        WRAPPER_TYPE,
                        contents(),
                        Eip712.text("DepositWallet"),
                        Eip712.text("1"),
                        word(domain.chainId()),
                        word(signer),
                        word(ZERO)));
    }

    private byte[] contents() {
        return Eip712.struct(
                TYPE,
                word(salt),
                word(maker),
                word(signer),
                word(new BigInteger(tokenId)),
                word(amounts.makerMicros()),
                word(amounts.takerMicros()),
                word(side == Side.BUY ? 0 : 1),
                word(signatureType),
                word(timestampMs),
                word(metadata),
                word(builder));
    }
}
