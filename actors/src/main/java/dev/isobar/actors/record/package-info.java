/** Records live feeds to files, without sessions or a store. */
@NullMarked
package dev.isobar.actors.record;

import org.jspecify.annotations.NullMarked;
