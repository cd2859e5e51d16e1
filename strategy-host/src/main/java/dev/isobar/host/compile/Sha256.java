package dev.isobar.host.compile;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

public final class Sha256 {
    private Sha256() {}

    /** Each part is preceded by its length, so that no two lists have the same input. */
    public static String of(String... parts) {
        MessageDigest digest = newDigest();
        for (String part : parts) {
            digest.update((part.length() + ":").getBytes(StandardCharsets.UTF_8));
            digest.update(part.getBytes(StandardCharsets.UTF_8));
        }
        return HexFormat.of().formatHex(digest.digest());
    }

    public static MessageDigest newDigest() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }
}
