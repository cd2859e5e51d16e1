/** How sessions share a node's processors, so that a busy strategy or a mass restart holds up no other session. */
@NullMarked
package dev.isobar.actors.threads;

import org.jspecify.annotations.NullMarked;
