/** Backtests over files, and how their results are shown. */
@NullMarked
package dev.isobar.backtest;

import org.jspecify.annotations.NullMarked;
