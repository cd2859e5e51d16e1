/** What a live bracket desk asks of Polymarket's order book and of its contracts on chain. */
@NullMarked
package dev.isobar.core.clob;

import org.jspecify.annotations.NullMarked;
