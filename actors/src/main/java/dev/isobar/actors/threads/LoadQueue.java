package dev.isobar.actors.threads;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.SequencedSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/**
 * Lets a node load only a few sessions at a time. Otherwise a restart or a failover would put thousands of start-ups
 * ahead of every tick, and no session would trade until the last was up. It holds one place for each session at most.
 *
 * <p>Live sessions go first. No paper one is let in until they have all left, which they do once they have heard from
 * their venues, so that they have the processor to themselves until then.
 */
public final class LoadQueue {
    /** Enough to fill a group of claims, and few enough to start within a fraction of a second. */
    static final int AT_ONCE = 32;

    /** One session's place, from joining until it leaves. */
    public final class Place {
        private final CompletableFuture<Void> turn = new CompletableFuture<>();

        public CompletionStage<Void> turn() {
            return turn;
        }

        /** For a session that someone is waiting for. */
        public void skipQueue() {
            synchronized (LoadQueue.this) {
                if (waitingLive.remove(this) || waiting.remove(this)) {
                    admit(this);
                }
            }
        }

        public void markLive() {
            synchronized (LoadQueue.this) {
                live.add(this);
                if (waiting.remove(this)) {
                    waitingLive.add(this);
                    admitNext();
                }
            }
        }

        /** Makes room for another to load. A live session still holds the paper ones back. */
        public void loaded() {
            synchronized (LoadQueue.this) {
                loading.remove(this);
                admitNext();
            }
        }

        public void leave() {
            synchronized (LoadQueue.this) {
                waiting.remove(this);
                waitingLive.remove(this);
                live.remove(this);
                loaded();
            }
        }
    }

    private final SequencedSet<Place> waiting = new LinkedHashSet<>();
    private final SequencedSet<Place> waitingLive = new LinkedHashSet<>();
    private final Set<Place> loading = new HashSet<>();
    private final Set<Place> live = new HashSet<>();

    public synchronized Place join() {
        Place place = new Place();
        waiting.add(place);
        admitNext();
        return place;
    }

    private void admitNext() {
        SequencedSet<Place> next = live.isEmpty() ? waiting : waitingLive;
        while (loading.size() < AT_ONCE && !next.isEmpty()) {
            admit(next.removeFirst());
        }
    }

    private void admit(Place place) {
        loading.add(place);
        place.turn.complete(null);
    }
}
