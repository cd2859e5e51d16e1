/** Runs the session engine over past data in a plain loop, and computes the figures of a run. Like the core, it does no I/O and reads no clock. */
@NullMarked
package dev.isobar.backtest.engine;

import org.jspecify.annotations.NullMarked;
