package dev.isobar.feeds.polymarket.signing;

import dev.isobar.core.polymarket.Wallet;
import java.util.List;
import org.web3j.crypto.Hash;
import org.web3j.utils.Numeric;

/** Where Polymarket's factories put the wallets of a key. Each address follows from the key's, by CREATE2. */
public final class WalletAddresses {
    public static final String DEPOSIT_FACTORY = "0x00000000000Fb5C9ADea0298D729A0CB3823Cc07";
    public static final String PROXY_FACTORY = "0xaB45c5A4B0c941a2F231C04C3f49182e1A254052";

    private static final String SAFE_FACTORY = "0xaacFeEa03eb1561C4e67d661e40682Bd20E3541b";
    private static final String SAFE_CODE_HASH = "0x2bce2127ff07fb632d16c8347c4ebf501f4841168bed00d9e6ef715ddb6fcecf";
    private static final String PROXY_CODE_HASH = "0xd21df8dc65880a8606f09fe0ce3df9b8869287ab0b058be05aa9e8af6330a00b";

    /** A deposit wallet's creation code, less its arguments: an ERC-1967 proxy to the factory's beacon. */
    private static final String DEPOSIT_CODE = "6100923d8160233d3973" + "7a18edfe055488a3128f01f563e5b479d92ffc3a"
            + "60195155f3363d3d373d3d363d602036600436635c60da"
            + "1b60e01b36527fa3f0ad74e5423aebfd80d3ef4346578335a9a72aeaee59ff6c"
            + "b3582b35133d50545afa5036515af43d6000803e604d573d6000fd5b3d6000f3";

    /** The same for the first deposit wallets, which name their implementation themselves. */
    private static final String OLDER_DEPOSIT_CODE =
            "61007d3d8160233d3973" + "58ca52ebe0dadfdf531cde7062e76746de4db1eb" + "6009"
                    + "5155f3363d3d373d3d363d7f360894a13ba1a3210667c828492db98dca3e2076"
                    + "cc3735a920a3ca505d382bbc545af43d6000803e6038573d6000fd5b3d6000f3";

    private WalletAddresses() {}

    /** Every wallet that the key could have, the kinds that new accounts get first. Few of them will exist. */
    public static List<Wallet> of(String keyAddress) {
        return List.of(
                new Wallet(Wallet.Type.DEPOSIT, deposit(keyAddress, DEPOSIT_CODE), keyAddress),
                new Wallet(Wallet.Type.DEPOSIT, deposit(keyAddress, OLDER_DEPOSIT_CODE), keyAddress),
                new Wallet(
                        Wallet.Type.SAFE,
                        create2(SAFE_FACTORY, Eip712.word(keyAddress), bytes(SAFE_CODE_HASH)),
                        keyAddress),
                new Wallet(
                        Wallet.Type.PROXY,
                        create2(PROXY_FACTORY, bytes(keyAddress), bytes(PROXY_CODE_HASH)),
                        keyAddress),
                new Wallet(Wallet.Type.KEY, keyAddress, keyAddress));
    }

    private static String deposit(String keyAddress, String code) {
        byte[] arguments = Eip712.concat(Eip712.word(DEPOSIT_FACTORY), Eip712.word(keyAddress));
        return create2(DEPOSIT_FACTORY, arguments, Hash.sha3(Eip712.concat(bytes(code), arguments)));
    }

    private static String create2(String factory, byte[] saltSource, byte[] codeHash) {
        byte[] hash = Hash.sha3(Eip712.concat(bytes("ff"), bytes(factory), Hash.sha3(saltSource), codeHash));
        return Numeric.toHexString(hash, 12, 20, true);
    }

    private static byte[] bytes(String hex) {
        return Numeric.hexStringToByteArray(hex);
    }
}
