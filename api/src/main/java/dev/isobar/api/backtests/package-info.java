/** The routes that queue backtests, and the threads that run them. */
@NullMarked
package dev.isobar.api.backtests;

import org.jspecify.annotations.NullMarked;
