package dev.isobar.api.auth;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.isobar.actors.Json;
import dev.isobar.actors.store.Page;
import dev.isobar.actors.store.StoreUnavailableException;
import dev.isobar.actors.store.TokenStore;
import dev.isobar.core.BadInputException;
import dev.isobar.host.compile.Sha256;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.time.Clock;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;

/** Issues tokens and recognises them. A token has 256 random bits, so a plain hash keeps it safe in the store. */
public final class Tokens {
    private static final SecureRandom RANDOM = new SecureRandom();
    private static final Pattern USER = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_.@+-]{0,63}");
    private static final String FIRST_ID = "first";
    private static final int MAX_REMEMBERED = 10_000;

    private final TokenStore store;
    private final String configuredSha256;
    private final Clock clock;

    /** Used only while the store is down, so that people can still ask what is wrong. */
    private final Cache<String, Caller> lastSeen =
            Caffeine.newBuilder().maximumSize(MAX_REMEMBERED).build();

    /** {@code configured} is an admin's token from the settings, or empty. */
    public Tokens(TokenStore store, String configured, Clock clock) {
        this.store = store;
        this.configuredSha256 = configured.isBlank() ? "" : Sha256.of(configured.strip());
        this.clock = clock;
    }

    public static String newSecret() {
        byte[] bytes = new byte[32];
        RANDOM.nextBytes(bytes);
        return "isobar_" + HexFormat.of().formatHex(bytes);
    }

    /** An admin's token, if none is configured and none was ever made. It cannot be shown again. */
    public Optional<String> issueFirst() {
        String secret = newSecret();
        TokenStore.Token first =
                new TokenStore.Token(FIRST_ID, Caller.FIRST_USER, Json.word(Role.ADMIN), true, clock.millis(), null);
        return configuredSha256.isEmpty() && store.insert(first, Sha256.of(secret))
                ? Optional.of(secret)
                : Optional.empty();
    }

    /** The new token as the API shows it, with the secret itself as {@code token}. Blocks. */
    public ObjectNode issue(String user, Role role, boolean live) {
        if (!USER.matcher(user).matches()) {
            throw new BadInputException(
                    "A user's name must be 1 to 64 letters, digits or _.@+-, beginning with a letter or digit");
        }
        String secret = newSecret();
        TokenStore.Token token = new TokenStore.Token(
                UUID.randomUUID().toString().substring(24), user, Json.word(role), live, clock.millis(), null);
        if (!store.insert(token, Sha256.of(secret))) {
            throw new IllegalStateException("Two tokens drew the same id");
        }
        return describe(token).put("token", secret);
    }

    /** Blocks. */
    public Page<ObjectNode> list(String after, int limit) {
        return store.list(after, limit).map(Tokens::describe);
    }

    /** Returns whether there is such a token. Blocks. */
    public boolean revoke(String id) {
        lastSeen.asMap().values().removeIf(caller -> caller.tokenId().equals(id));
        return store.revoke(id, clock.millis());
    }

    private static ObjectNode describe(TokenStore.Token token) {
        return Json.object()
                .put("id", token.id())
                .put("user", token.user())
                .put("role", token.role())
                .put("live", token.live())
                .put("createdAt", token.createdAtMs())
                .put("revokedAt", token.revokedAtMs());
    }

    /** Blocks. */
    public Optional<Caller> recognise(String secret) {
        String sha256 = Sha256.of(secret);
        if (MessageDigest.isEqual(
                sha256.getBytes(StandardCharsets.US_ASCII), configuredSha256.getBytes(StandardCharsets.US_ASCII))) {
            return Optional.of(new Caller("configured", Caller.FIRST_USER, Role.ADMIN, true));
        }
        try {
            Optional<Caller> caller = store.findValid(sha256)
                    .map(token -> new Caller(
                            token.id(),
                            token.user(),
                            Role.valueOf(token.role().toUpperCase(Locale.ROOT)),
                            token.live()));
            caller.ifPresentOrElse(valid -> lastSeen.put(sha256, valid), () -> lastSeen.invalidate(sha256));
            return caller;
        } catch (StoreUnavailableException outage) {
            return Optional.of(
                    Optional.ofNullable(lastSeen.getIfPresent(sha256)).orElseThrow(() -> outage));
        }
    }
}
