package dev.isobar.api.auth;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.isobar.host.compile.Sha256;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Slows down the guessing of tokens. An address that has sent too many wrong ones is refused, without its token being checked, for the rest of the
 * minute, except with a token that has already worked from there: a guesser behind the same proxy locks nobody out.
 */
public final class SignInLimit {
    private static final int MAX_TRACKED = 100_000;

    private final int maxFailures;
    private final Cache<String, AtomicInteger> failures = Caffeine.newBuilder()
            .maximumSize(MAX_TRACKED)
            .expireAfterWrite(Duration.ofMinutes(1))
            .build();
    private final Cache<String, Boolean> proven =
            Caffeine.newBuilder().maximumSize(MAX_TRACKED).build();

    public SignInLimit(int maxFailures) {
        this.maxFailures = maxFailures;
    }

    public boolean admits(String address, String secret) {
        AtomicInteger failed = failures.getIfPresent(address);
        return failed == null || failed.get() < maxFailures || proven.getIfPresent(Sha256.of(address, secret)) != null;
    }

    public void record(String address, String secret, boolean succeeded) {
        if (succeeded) {
            proven.put(Sha256.of(address, secret), true);
        } else {
            failures.get(address, key -> new AtomicInteger()).incrementAndGet();
        }
    }
}
