/** What a strategy says of itself in {@code strategyMeta}. */
@NullMarked
package dev.isobar.host.meta;

import org.jspecify.annotations.NullMarked;
