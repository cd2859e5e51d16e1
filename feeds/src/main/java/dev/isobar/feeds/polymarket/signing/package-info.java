/** Polymarket's signatures: orders, API keys and requests. Nothing here does I/O. */
@NullMarked
package dev.isobar.feeds.polymarket.signing;

import org.jspecify.annotations.NullMarked;
