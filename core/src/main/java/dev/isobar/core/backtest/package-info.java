/** Runs the session engine over past data, in a plain loop. */
@NullMarked
package dev.isobar.core.backtest;

import org.jspecify.annotations.NullMarked;
