/** What a strategy asks for on a bracket market, and what becomes of it. */
@NullMarked
package dev.isobar.core.order;

import org.jspecify.annotations.NullMarked;
