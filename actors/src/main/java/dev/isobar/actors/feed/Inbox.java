package dev.isobar.actors.feed;

import dev.isobar.actors.monitor.Metrics;
import dev.isobar.core.session.Input;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Where feeds leave news for one session. However far the session falls behind, its mailbox holds one wake-up and the
 * inbox holds the newest state of each market. Thread-safe.
 */
public final class Inbox {
    private final Runnable wake;
    private final Newest news = new Newest();
    private final Map<String, FeedHealth> health = new TreeMap<>();
    private boolean woken;
    private long wokenAtNanos;
    private int conflated;

    /** {@code wake} is run when there is news, and not again until the next {@link #drain}. */
    public Inbox(Runnable wake) {
        this.wake = wake;
    }

    public void offer(List<? extends Input.News> batch) {
        offer(batch, System.nanoTime());
    }

    void offer(List<? extends Input.News> batch, long receivedAtNanos) {
        boolean wakes;
        synchronized (this) {
            for (Input.News item : batch) {
                conflated += news.add(item) ? 1 : 0;
            }
            wakes = !woken;
            wokenAtNanos = wakes ? receivedAtNanos : wokenAtNanos;
            woken = true;
        }
        if (wakes) {
            wake.run();
        }
    }

    public synchronized List<Input.News> drain(Metrics metrics) {
        List<Input.News> all = news.all();
        if (!all.isEmpty()) {
            metrics.drained(System.nanoTime() - wokenAtNanos, conflated);
        }
        conflated = 0;
        news.clear();
        woken = false;
        return all;
    }

    /** Whether nothing has been offered since the last drain. */
    public synchronized boolean isQuiet() {
        return !woken;
    }

    synchronized void attach(FeedHealth feed) {
        health.put(feed.kind(), feed);
    }

    synchronized void detach(FeedHealth feed) {
        health.remove(feed.kind(), feed);
    }

    public synchronized List<FeedHealth> health() {
        return List.copyOf(health.values());
    }
}
