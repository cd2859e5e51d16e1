/** Order books, live from Polymarket's market socket. */
@NullMarked
package dev.isobar.feeds.polymarket.stream;

import org.jspecify.annotations.NullMarked;
