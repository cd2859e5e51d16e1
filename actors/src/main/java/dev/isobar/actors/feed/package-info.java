/** Feeds, shared and counted: one upstream subscription a node, however many sessions want it. */
@NullMarked
package dev.isobar.actors.feed;

import org.jspecify.annotations.NullMarked;
