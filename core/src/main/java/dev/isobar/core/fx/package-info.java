/** The desk of a class-style strategy: currency prices, orders and positions, on a simulated account or a live one. */
@NullMarked
package dev.isobar.core.fx;

import org.jspecify.annotations.NullMarked;
