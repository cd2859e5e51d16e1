package dev.isobar.host.sandbox;

/** How a turn's allocation is counted. Reading the JVM's counter before and after costs as much as a light tick does. */
public enum Metering {
    EXACT,
    /**
     * For the many turns that a backtest runs in a row on one thread. While they are light, the counter is read once for a
     * batch of them. The limit stays each turn's own: one that runs long is counted from when the watchdog first sees it.
     */
    BY_BATCH
}
