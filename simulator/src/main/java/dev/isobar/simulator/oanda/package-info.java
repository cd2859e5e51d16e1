/** A stand-in for OANDA's v20 API. */
@NullMarked
package dev.isobar.simulator.oanda;

import org.jspecify.annotations.NullMarked;
