/** What a live bracket desk asks of Polymarket's order book and of its contracts on chain. */
@NullMarked
package dev.isobar.core.polymarket;

import org.jspecify.annotations.NullMarked;
