/** Polymarket: events from Gamma, and books from the market socket. */
@NullMarked
package dev.isobar.feeds.polymarket;

import org.jspecify.annotations.NullMarked;
