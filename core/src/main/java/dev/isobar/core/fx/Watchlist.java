package dev.isobar.core.fx;

import dev.isobar.core.market.Instruments;
import dev.isobar.core.session.Subscriptions;
import dev.isobar.core.strategy.StrategyCrash;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Which instruments a session streams, and which of them its strategy gets ticks for. */
final class Watchlist {
    static final int MAX_INSTRUMENTS = 200;

    private final FxSetup setup;
    private final Set<String> streamed = new TreeSet<>();
    private final Set<String> extraTicks = new HashSet<>();
    private Set<String> declaredTicks = Set.of();
    private boolean following;
    private Subscriptions subscriptions = new Subscriptions.Prices(List.of());

    Watchlist(FxSetup setup) {
        this.setup = setup;
    }

    /** What a strategy that names no instruments gets. */
    List<String> defaults() {
        Set<String> inData = setup.dataInstruments();
        return inData == null ? Instruments.MAJORS : inData.stream().sorted().toList();
    }

    /** Streams the instrument from now on, with the pairs that convert its profit. */
    void stream(String instrument) {
        if (setup.isBacktest()) {
            return;
        }
        int before = streamed.size();
        if (before >= MAX_INSTRUMENTS && !streamed.contains(instrument)) {
            throw new StrategyCrash("A session may use at most " + MAX_INSTRUMENTS + " instruments");
        }
        streamed.add(instrument);
        streamed.addAll(Instruments.conversionPairs(Instruments.quoteCurrency(instrument), setup.currency()));
        if (streamed.size() > before) {
            subscriptions = new Subscriptions.Prices(List.copyOf(streamed));
        }
    }

    void alsoTick(String instrument) {
        stream(instrument);
        if (extraTicks.size() < MAX_INSTRUMENTS) {
            extraTicks.add(instrument);
        }
    }

    /** Returns an action that restores the list to what it is now. */
    Runnable undo() {
        Subscriptions before = subscriptions;
        Set<String> streamedBefore = Set.copyOf(streamed);
        Set<String> extraTicksBefore = Set.copyOf(extraTicks);
        return () -> {
            subscriptions = before;
            streamed.retainAll(streamedBefore);
            extraTicks.retainAll(extraTicksBefore);
        };
    }

    void follow(List<String> instruments) {
        declaredTicks = new HashSet<>(instruments);
        following = !instruments.isEmpty();
    }

    boolean ticks(String instrument) {
        return declaredTicks.contains(instrument) || (following && extraTicks.contains(instrument));
    }

    Subscriptions subscriptions() {
        return subscriptions;
    }
}
