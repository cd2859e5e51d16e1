/** Gamma, Polymarket's catalogue of events and their results. */
@NullMarked
package dev.isobar.feeds.polymarket.gamma;

import org.jspecify.annotations.NullMarked;
