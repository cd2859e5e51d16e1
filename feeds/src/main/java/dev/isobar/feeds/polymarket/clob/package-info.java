/** Live trading on Polymarket: the order book's private API, the user channel, and the gateway over them. */
@NullMarked
package dev.isobar.feeds.polymarket.clob;

import org.jspecify.annotations.NullMarked;
