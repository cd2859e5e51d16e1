package dev.isobar.feeds.oanda;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.http.javadsl.ClientTransport;
import org.apache.pekko.http.javadsl.OutgoingConnection;
import org.apache.pekko.http.javadsl.settings.ClientConnectionSettings;
import org.apache.pekko.stream.javadsl.Flow;
import org.apache.pekko.util.ByteString;

/** Keeps to OANDA's two new connections a second, for requests and streams together. Thread-safe. */
final class ConnectionPacer {
    private static final int TURNS = 2;

    /** A second, and a margin for the network. */
    private static final Duration COOL_DOWN = Duration.ofMillis(1_100);

    /** An attempt that hangs gives up its turn after this long. */
    private static final Duration MAX_ATTEMPT = Duration.ofSeconds(1);

    /** Bounded by the number of streams and pooled connections. */
    private final Deque<CompletableFuture<Boolean>> waiting = new ArrayDeque<>();

    private int freeTurns = TURNS;

    /** Plain TCP, where each connection waits for its turn. It counts those that are open or on their way. */
    final class Transport extends ClientTransport {
        private final AtomicInteger connections = new AtomicInteger();

        int connections() {
            return connections.get();
        }

        @Override
        public Flow<ByteString, ByteString, CompletionStage<OutgoingConnection>> connectTo(
                String host, int port, ClientConnectionSettings settings, ActorSystem system) {
            // A pool asks once for this flow and runs it for every connection.
            return Flow.<ByteString, ByteString, CompletionStage<OutgoingConnection>>fromMaterializer(
                            (_, _) -> connectOnce(host, port, settings, system))
                    .mapMaterializedValue(stage -> stage.thenCompose(connected -> connected));
        }

        private Flow<ByteString, ByteString, CompletionStage<OutgoingConnection>> connectOnce(
                String host, int port, ClientConnectionSettings settings, ActorSystem system) {
            CompletionStage<Boolean> turn = takeTurn();
            connections.incrementAndGet();
            return ClientTransport.withCustomResolver(
                            (_, _) -> turn.thenApply(_ -> InetSocketAddress.createUnresolved(host, port)))
                    .connectTo(host, port, settings, system)
                    .watchTermination((connected, ended) -> {
                        ended.whenComplete((_, _) -> connections.decrementAndGet());
                        turn.thenRun(() -> coolDownAfter(connected));
                        return connected;
                    });
        }
    }

    Transport newTransport() {
        return new Transport();
    }

    /** Whether a connection could be opened without a wait. */
    synchronized boolean isFree() {
        return freeTurns > 0;
    }

    private synchronized CompletionStage<Boolean> takeTurn() {
        if (freeTurns > 0) {
            freeTurns--;
            return CompletableFuture.completedFuture(true);
        }
        waiting.addLast(new CompletableFuture<>());
        return waiting.getLast();
    }

    /** The wait runs from the attempt's end, so that a slow connection does not open too close to the next. */
    private void coolDownAfter(CompletionStage<?> attempt) {
        CompletionStage<Boolean> over = attempt.handle((_, _) -> true)
                .toCompletableFuture()
                .completeOnTimeout(false, MAX_ATTEMPT.toMillis(), TimeUnit.MILLISECONDS);
        over.thenRunAsync(
                this::passTurnOn, CompletableFuture.delayedExecutor(COOL_DOWN.toMillis(), TimeUnit.MILLISECONDS));
    }

    private synchronized void passTurnOn() {
        if (waiting.isEmpty()) {
            freeTurns++;
        } else {
            waiting.removeFirst().completeAsync(() -> true);
        }
    }
}
