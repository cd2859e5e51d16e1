/** OANDA's v20 API: parsers, a client, the shared price stream and the live gateway. */
@NullMarked
package dev.isobar.feeds.oanda;

import org.jspecify.annotations.NullMarked;
