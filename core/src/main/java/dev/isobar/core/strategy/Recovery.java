package dev.isobar.core.strategy;

/** How a restarted strategy gets its state back. The ledger and the orders survive in every mode. */
public sealed interface Recovery {
    /** It starts afresh. */
    record Clean() implements Recovery {}

    /** It is handed what its {@code checkpoint()} last returned. */
    record Checkpoint() implements Recovery {}

    /** Its {@code recover()} is shown the positions. */
    record Custom() implements Recovery {}

    /** It is shown the last {@code lookback} candles of the granularity again, and may not trade meanwhile. */
    record Backfill(int lookback, String granularity) implements Recovery {}
}
