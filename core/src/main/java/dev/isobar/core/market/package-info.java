/** Temperature events, their markets, and order books. */
@NullMarked
package dev.isobar.core.market;

import org.jspecify.annotations.NullMarked;
