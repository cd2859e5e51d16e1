/** Events and their markets, order books, and currency quotes and candles. */
@NullMarked
package dev.isobar.core.market;

import org.jspecify.annotations.NullMarked;
