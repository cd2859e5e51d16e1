/** Finds, compiles, checks and runs strategies. */
@NullMarked
package dev.isobar.host;

import org.jspecify.annotations.NullMarked;
