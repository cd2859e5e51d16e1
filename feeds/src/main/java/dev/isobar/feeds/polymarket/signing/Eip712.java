package dev.isobar.feeds.polymarket.signing;

import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import org.web3j.crypto.Hash;
import org.web3j.utils.Numeric;

/** EIP-712 hashing. A struct is its type's hash and one 32-byte word for each member. */
public final class Eip712 {
    private static final String DOMAIN =
            "EIP712Domain(string name,string version,uint256 chainId,address verifyingContract)";

    private Eip712() {}

    public static byte[] struct(String type, byte[]... words) {
        return Hash.sha3(concat(text(type), concat(words)));
    }

    public static byte[] domain(String name, String version, long chainId, String contract) {
        return struct(DOMAIN, text(name), text(version), word(chainId), word(contract));
    }

    /** What is signed. */
    public static byte[] digest(byte[] domain, byte[] struct) {
        return Hash.sha3(concat(new byte[] {0x19, 0x01}, domain, struct));
    }

    public static byte[] text(String text) {
        return Hash.sha3(text.getBytes(StandardCharsets.UTF_8));
    }

    public static byte[] word(long number) {
        return word(BigInteger.valueOf(number));
    }

    public static byte[] word(BigInteger number) {
        return Numeric.toBytesPadded(number, 32);
    }

    /** An address, or 32 bytes. */
    public static byte[] word(String hex) {
        return word(Numeric.toBigInt(hex));
    }

    public static byte[] concat(byte[]... parts) {
        return org.bouncycastle.util.Arrays.concatenate(parts);
    }
}
