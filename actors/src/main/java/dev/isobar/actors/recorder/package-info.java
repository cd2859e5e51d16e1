/** Records live feeds to files, without sessions or a store. */
@NullMarked
package dev.isobar.actors.recorder;

import org.jspecify.annotations.NullMarked;
