/** Currency prices as people download them: recognised without flags, and merged by time in constant memory. */
@NullMarked
package dev.isobar.feeds.prices;

import org.jspecify.annotations.NullMarked;
