/** A node: its actor system, its store, and the sessions that it hosts. */
@NullMarked
package dev.isobar.actors;

import org.jspecify.annotations.NullMarked;
