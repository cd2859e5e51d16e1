/** What the Polymarket broker asks of the venue's order book and of its contracts on chain. */
@NullMarked
package dev.isobar.core.polymarket;

import org.jspecify.annotations.NullMarked;
