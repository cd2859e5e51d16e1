package dev.isobar.feeds.history;

import dev.isobar.feeds.FeedException;
import java.time.Duration;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.pattern.Patterns;

/** Waits for a request, and tries it again with back-off when the service is busy or out of reach. */
record Retries(ActorSystem<?> system, Duration firstWait) {
    private static final int RETRIES = 6;

    /** Throws what the last try failed with. */
    <T> T get(Supplier<CompletionStage<T>> request) {
        try {
            return Patterns.retry(
                            request::get,
                            (T result, Throwable failure) -> failure != null
                                    && cause(failure) instanceof FeedException feed
                                    && !feed.permanent(),
                            RETRIES,
                            firstWait,
                            firstWait.multipliedBy(1 << RETRIES),
                            0.2,
                            system)
                    .toCompletableFuture()
                    .join();
        } catch (CompletionException e) {
            throw cause(e) instanceof RuntimeException cause ? cause : e;
        }
    }

    private static Throwable cause(Throwable failure) {
        return failure instanceof CompletionException && failure.getCause() != null
                ? cause(failure.getCause())
                : failure;
    }
}
