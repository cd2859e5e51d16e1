/** Stand-ins for Polymarket's catalogue, sockets, order book, chain and relayer. */
@NullMarked
package dev.isobar.simulator.polymarket;

import org.jspecify.annotations.NullMarked;
