/** Backtests and sweeps over files, and their results as text, JSON, CSV and HTML. */
@NullMarked
package dev.isobar.backtest;

import org.jspecify.annotations.NullMarked;
