/** The desk for temperature brackets: books, orders, simulated matching and the ledger. */
@NullMarked
package dev.isobar.core.prediction;

import org.jspecify.annotations.NullMarked;
