package dev.isobar.backtest;

import dev.isobar.core.session.Batch;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Reads batches on a thread of its own, a bounded way ahead of the run. The run cannot tell: a warning or an error of the
 * reader reaches it between the same two batches as if it had read them itself, and not at all if it ends before them.
 */
final class ReadAhead implements AutoCloseable {
    private static final int PRICES_PER_CHUNK = 1_024;
    private static final int CHUNKS_AHEAD = 8;

    /** {@code then} is run once the batches are taken and another is asked for. */
    private record Chunk(List<Batch> batches, Runnable then) {}

    private final BlockingQueue<Chunk> chunks = new ArrayBlockingQueue<>(CHUNKS_AHEAD);
    private @Nullable Thread reader;

    // The reader's.
    private List<Batch> filling = new ArrayList<>();

    // The run's.
    private Chunk current = new Chunk(List.of(), () -> {});
    private int taken;
    private boolean ended;

    /** Call once. From now until {@link #close}, {@code source} belongs to the reader. */
    Batch.Source start(Batch.Source source) {
        reader = Thread.ofPlatform().name("isobar-read-ahead").daemon().unstarted(() -> read(source));
        reader.start();
        return this::next;
    }

    /** For all that the source tells the run besides its batches. The action is done on the run's thread, in its turn. */
    void inTurn(Runnable action) {
        if (Thread.currentThread().equals(reader)) {
            handOver(action);
        } else {
            action.run();
        }
    }

    private void read(Batch.Source source) {
        try {
            handOver(readToEnd(source));
        } catch (CancellationException _) {
            // The run is over.
        }
    }

    /** Returns what the run is to do after the last batch. */
    private Runnable readToEnd(Batch.Source source) {
        try {
            while (readChunk(source)) {
                handOver(() -> {});
            }
            return () -> ended = true;
        } catch (RuntimeException | Error e) {
            return () -> {
                throw e;
            };
        }
    }

    /** Returns whether there may be more. */
    private boolean readChunk(Batch.Source source) {
        for (int prices = 0; prices < PRICES_PER_CHUNK; ) {
            Batch batch = source.next();
            if (batch == null) {
                return false;
            }
            filling.add(batch);
            prices += batch.news().size();
        }
        return true;
    }

    private void handOver(Runnable then) {
        try {
            chunks.put(new Chunk(filling, then));
            filling = new ArrayList<>(PRICES_PER_CHUNK);
        } catch (InterruptedException _) {
            throw interrupted();
        }
    }

    private @Nullable Batch next() {
        while (taken == current.batches().size()) {
            current.then().run();
            if (ended) {
                return null;
            }
            current = nextChunk();
            taken = 0;
        }
        return current.batches().get(taken++);
    }

    /** The reader can die without a word only if memory runs out as it hands over. */
    private Chunk nextChunk() {
        try {
            while (true) {
                boolean wasReading = reader != null && reader.isAlive();
                Chunk chunk = chunks.poll(1, TimeUnit.SECONDS);
                if (chunk != null) {
                    return chunk;
                } else if (!wasReading) {
                    throw new OutOfMemoryError("while reading prices");
                }
            }
        } catch (InterruptedException _) {
            throw interrupted();
        }
    }

    private static CancellationException interrupted() {
        Thread.currentThread().interrupt();
        return new CancellationException("The backtest was interrupted");
    }

    /** Waits for the reader to stop, so that its source can be closed. */
    @Override
    public void close() {
        boolean interrupted = false;
        while (reader != null && reader.isAlive()) {
            reader.interrupt();
            try {
                reader.join();
            } catch (InterruptedException _) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
