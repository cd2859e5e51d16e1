package dev.isobar.feeds.polymarket.signing;

import java.math.BigInteger;
import java.util.Optional;
import org.web3j.crypto.Credentials;
import org.web3j.crypto.RawTransaction;
import org.web3j.crypto.Sign;
import org.web3j.crypto.TransactionEncoder;
import org.web3j.utils.Numeric;

/** Holds the private key and signs with it. The key itself cannot be read back. */
public final class Signer {
    private static final String ATTESTATION = "This message attests that I control the given wallet";

    private final Credentials credentials;

    private Signer(Credentials credentials) {
        this.credentials = credentials;
    }

    /** Empty unless the text is a secp256k1 key as 64 hex digits. */
    public static Optional<Signer> of(String hex) {
        if (!hex.matches("(0[xX])?\\p{XDigit}{64}")) {
            return Optional.empty();
        }
        String digits = hex.substring(hex.length() - 64);
        BigInteger key = new BigInteger(digits, 16);
        return key.signum() > 0 && key.compareTo(Sign.CURVE_PARAMS.getN()) < 0
                ? Optional.of(new Signer(Credentials.create(digits)))
                : Optional.empty();
    }

    /** In lower case. */
    public String address() {
        return credentials.getAddress();
    }

    /** r, s and v, in hex. */
    public String sign(byte[] digest) {
        Sign.SignatureData signature = Sign.signMessage(digest, credentials.getEcKeyPair(), false);
        return Numeric.toHexString(Eip712.concat(signature.getR(), signature.getS(), signature.getV()));
    }

    public String sign(RawTransaction transaction, long chainId) {
        return Numeric.toHexString(TransactionEncoder.signMessage(transaction, chainId, credentials));
    }

    /** The proof of ownership for which the venue hands out an {@link ApiKey}. */
    public String attest(long chainId, long timeSeconds, long nonce) {
        byte[] domain = Eip712.struct(
                "EIP712Domain(string name,string version,uint256 chainId)",
                Eip712.text("ClobAuthDomain"),
                Eip712.text("1"),
                Eip712.word(chainId));
        return sign(Eip712.digest(
                domain,
                Eip712.struct(
                        "ClobAuth(address address,string timestamp,uint256 nonce,string message)",
                        Eip712.word(address()),
                        Eip712.text(Long.toString(timeSeconds)),
                        Eip712.word(nonce),
                        Eip712.text(ATTESTATION))));
    }

    @Override
    public String toString() {
        return "Signer[" + address() + "]";
    }
}
