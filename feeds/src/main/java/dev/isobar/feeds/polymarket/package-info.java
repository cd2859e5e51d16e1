/** What Polymarket's clients share: the listing of an event, its past prices, and the sockets' keep-alive. */
@NullMarked
package dev.isobar.feeds.polymarket;

import org.jspecify.annotations.NullMarked;
