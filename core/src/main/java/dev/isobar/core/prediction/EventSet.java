package dev.isobar.core.prediction;

import dev.isobar.core.session.Scheduled;
import dev.isobar.core.session.Subscriptions;
import dev.isobar.core.strategy.Manifest;
import dev.isobar.core.weather.WeatherParams;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A session's events, with the sums and indexes that every step needs. A change to one event costs the same however many there are. */
final class EventSet {
    /** An event, and what the sums and indexes last took it to be. */
    static final class Entry {
        final EventDesk event;
        long valueMicros;
        long dueMs = Scheduled.NEVER;
        long revision;
        boolean resolved;
        boolean needsBooks;
        boolean hasOrders;

        /** Its neighbours in the order of their last change. */
        @Nullable
        Entry older;

        @Nullable
        Entry newer;

        Entry(EventDesk event) {
            this.event = event;
        }
    }

    private static final Comparator<EventDesk> BY_NUMBER = Comparator.comparingLong(EventDesk::number);

    private final Map<String, EventDesk> bySlug = LinkedHashMap.newLinkedHashMap(1);
    private final NavigableSet<Entry> byDueTime = new TreeSet<>(
            Comparator.<Entry>comparingLong(entry -> entry.dueMs).thenComparingLong(entry -> entry.event.number()));

    private final NavigableSet<EventDesk> withOrders = new TreeSet<>(BY_NUMBER);
    private final List<EventDesk> resolved = new ArrayList<>(0);
    private final boolean portfolio;
    private Manifest manifest = Manifest.NOTHING;
    private @Nullable Subscriptions subscriptions;
    private @Nullable Entry newest;
    private long valueMicros;
    private long revision;

    /** Whether anyone has asked what has changed. Few strategies need that, and keeping the order touches three events. */
    private boolean ordersChanges;

    /** More events may join a {@code portfolio}. */
    EventSet(boolean portfolio) {
        this.portfolio = portfolio;
    }

    void add(EventDesk event) {
        bySlug.put(event.slug(), event);
        subscriptions = null;
        event.changed();
    }

    /** Only for one that has settled and has nothing under way, so that it is in none of the sums. */
    void remove(EventDesk event) {
        bySlug.remove(event.slug());
        unlink(event.entry);
        resolved.remove(event);
        subscriptions = null;
    }

    void changed(EventDesk event) {
        Entry entry = event.entry;
        long value = event.valueMicros();
        valueMicros += value - entry.valueMicros;
        entry.valueMicros = value;
        long dueMs = event.nextDueMs();
        if (dueMs != entry.dueMs) {
            byDueTime.remove(entry);
            entry.dueMs = dueMs;
            if (dueMs != Scheduled.NEVER) {
                byDueTime.add(entry);
            }
        }
        if (entry.hasOrders != (event.workingOrderCount() > 0)) {
            entry.hasOrders = !entry.hasOrders;
            if (entry.hasOrders) {
                withOrders.add(event);
            } else {
                withOrders.remove(event);
            }
        }
        if (!entry.resolved && event.isResolved()) {
            entry.resolved = true;
            resolved.add(event);
            subscriptions = null;
        }
        if (entry.needsBooks != event.needsBooks(manifest)) {
            entry.needsBooks = !entry.needsBooks;
            subscriptions = null;
        }
        revised(event);
    }

    /** For a change that a strategy can see, and that touches none of the sums. */
    void revised(EventDesk event) {
        if (ordersChanges) {
            makeNewest(event.entry);
        }
    }

    private void makeNewest(Entry entry) {
        if (!entry.equals(newest)) {
            unlink(entry);
            entry.older = newest;
            if (newest != null) {
                newest.newer = entry;
            }
            newest = entry;
        }
        entry.revision = ++revision;
    }

    private void unlink(Entry entry) {
        if (entry.older != null) {
            entry.older.newer = entry.newer;
        }
        if (entry.newer != null) {
            entry.newer.older = entry.older;
        } else if (entry.equals(newest)) {
            newest = entry.older;
        }
        entry.older = null;
        entry.newer = null;
    }

    void follow(Manifest wanted, WeatherParams params) {
        manifest = wanted;
        subscriptions = null;
        stream().forEach(event -> event.follow(wanted, params));
    }

    Manifest manifest() {
        return manifest;
    }

    /** The same instance until it changes. An event whose markets have all resolved needs no feed. */
    Subscriptions subscriptions() {
        if (subscriptions == null) {
            subscriptions = new Subscriptions.EventFeeds(
                    stream()
                            .map(event -> event.entry)
                            .filter(entry -> !entry.resolved)
                            .map(entry -> new Subscriptions.OfEvent(entry.event.listed(), entry.needsBooks))
                            .toList(),
                    manifest.forecasts(),
                    portfolio && (manifest.book() || manifest.weather()));
        }
        return subscriptions;
    }

    @Nullable
    EventDesk get(String slug) {
        return bySlug.get(slug);
    }

    /** The events that list a market. Polymarket's ids are unique, but those in hand-made recordings need not be. */
    List<EventDesk> withMarket(String marketId, @Nullable String preferredSlug) {
        EventDesk preferred = preferredSlug == null ? null : get(preferredSlug);
        if (preferred != null && preferred.event().indexOf(marketId) >= 0) {
            return List.of(preferred);
        }
        return stream().filter(event -> event.event().indexOf(marketId) >= 0).toList();
    }

    /** In the order in which they joined. */
    Stream<EventDesk> stream() {
        return bySlug.values().stream();
    }

    /** A copy, in the order in which they joined. */
    List<EventDesk> withOrders() {
        return withOrders.isEmpty() ? List.of() : List.copyOf(withOrders);
    }

    /** Those whose markets have all resolved. */
    List<EventDesk> resolved() {
        return resolved;
    }

    int unresolvedCount() {
        return bySlug.size() - resolved.size();
    }

    long forEachChanged(long sinceRevision, Consumer<String> slugs) {
        if (!ordersChanges) {
            ordersChanges = true;
            bySlug.values().forEach(this::revised);
        }
        for (Entry entry = newest; entry != null && entry.revision > sinceRevision; entry = entry.older) {
            slugs.accept(entry.event.slug());
        }
        return revision;
    }

    long nextDueMs() {
        return byDueTime.isEmpty() ? Scheduled.NEVER : byDueTime.first().dueMs;
    }

    List<EventDesk> dueBy(long timeMs) {
        return byDueTime.stream()
                .takeWhile(entry -> entry.dueMs <= timeMs)
                .map(entry -> entry.event)
                .toList();
    }

    /** What all the shares are worth. */
    long valueMicros() {
        return valueMicros;
    }

    long exposureMicros() {
        return stream().mapToLong(EventDesk::exposureMicros).sum();
    }

    int workingOrderCount() {
        return withOrders.stream().mapToInt(EventDesk::workingOrderCount).sum();
    }
}
