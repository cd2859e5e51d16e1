package dev.isobar.actors.monitor;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Raises one alert for each outage of the store that lasts, however many sessions it stops. */
public final class StoreWatch {
    /** This many checks in a row must agree before an outage has begun, or is over. */
    private static final int CHECKS = 3;

    private final String node;
    private final Consumer<Alert> alerts;
    private boolean down;
    private int contraryChecks;

    public StoreWatch(String node, Consumer<Alert> alerts) {
        this.node = node;
        this.alerts = alerts;
    }

    /** {@code failure} is null if the store works. */
    public synchronized void check(@Nullable String failure) {
        contraryChecks = down == (failure == null) ? contraryChecks + 1 : 0;
        if (contraryChecks == CHECKS) {
            contraryChecks = 0;
            down = !down;
            if (down) {
                alerts.accept(new Alert(
                        Alert.Kind.FAILURE, node, "No session on the node " + node + " can trade: " + failure, "{}"));
            }
        }
    }
}
