/** What a strategy asks for, in either asset class, and the orders and fills that come of it. */
@NullMarked
package dev.isobar.core.order;

import org.jspecify.annotations.NullMarked;
