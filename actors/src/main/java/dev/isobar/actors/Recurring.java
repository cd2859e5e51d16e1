package dev.isobar.actors;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.stream.javadsl.Source;

/** Runs jobs that block on {@code blocking}. A failure goes to {@code onFailure}, and does not end the repeats. */
public record Recurring(ActorSystem<?> system, Executor blocking, Consumer<Throwable> onFailure) {
    /** For as long as the actor system runs. A run never overlaps the one before. */
    public void repeat(Duration firstDelay, Duration interval, Runnable job) {
        Source.tick(firstDelay, interval, true)
                .mapAsync(1, _ -> runOnce(job).thenApply(_ -> true))
                .run(system);
    }

    public CompletionStage<Void> runOnce(Runnable job) {
        return CompletableFuture.runAsync(job, blocking).exceptionally(failure -> {
            onFailure.accept(failure);
            return null;
        });
    }
}
