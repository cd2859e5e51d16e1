/** The desk for prediction markets: order entry, the ledger, simulated matching and the Polymarket broker. */
@NullMarked
package dev.isobar.core.prediction;

import org.jspecify.annotations.NullMarked;
