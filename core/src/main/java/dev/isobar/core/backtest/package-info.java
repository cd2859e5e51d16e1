/** The presets for simulated fills, which backtests, paper sessions and scenarios share. */
@NullMarked
package dev.isobar.core.backtest;

import org.jspecify.annotations.NullMarked;
