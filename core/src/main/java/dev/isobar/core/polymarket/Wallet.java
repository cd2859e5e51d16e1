package dev.isobar.core.polymarket;

/** The account that holds the money, and the address of the key that signs for it. Both are public, and in lower case. */
public record Wallet(Type type, String address, String keyAddress) {
    /** In the order of the venue's signature types, 0 to 3. */
    public enum Type {
        KEY(0),
        PROXY(1),
        SAFE(2),
        DEPOSIT(3);

        private final int signatureType;

        Type(int signatureType) {
            this.signatureType = signatureType;
        }

        public int signatureType() {
            return signatureType;
        }
    }

    public String accountKey() {
        return type + "/" + address + "/" + keyAddress;
    }
}
