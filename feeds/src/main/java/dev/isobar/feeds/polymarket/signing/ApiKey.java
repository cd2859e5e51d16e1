package dev.isobar.feeds.polymarket.signing;

import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.util.Base64;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** The order book's credentials. All three parts are secret. */
public record ApiKey(String key, String secret, String passphrase) {
    private static final String HMAC = "HmacSHA256";

    /** {@code path} is without its query, and {@code body} exactly as it is sent. */
    public String sign(long timeSeconds, String method, String path, String body) {
        try {
            Mac mac = Mac.getInstance(HMAC);
            mac.init(new SecretKeySpec(
                    Base64.getUrlDecoder().decode(secret.replace('+', '-').replace('/', '_')), HMAC));
            return Base64.getUrlEncoder()
                    .encodeToString(mac.doFinal((timeSeconds + method + path + body).getBytes(StandardCharsets.UTF_8)));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    public String redact(String text) {
        return text.replace(key, "***").replace(secret, "***").replace(passphrase, "***");
    }

    @Override
    public String toString() {
        return "ApiKey[***]";
    }
}
