/** Mints, merges and redemptions on Polygon, through a node or through Polymarket's relayer. */
@NullMarked
package dev.isobar.feeds.polymarket.chain;

import org.jspecify.annotations.NullMarked;
