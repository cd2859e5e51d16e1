/** Rebuilds past events, and downloads past candles, from what the services still hold. */
@NullMarked
package dev.isobar.feeds.history;

import org.jspecify.annotations.NullMarked;
