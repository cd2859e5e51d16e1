/** Runs a session again from its stored inputs, and compares the orders and fills. */
@NullMarked
package dev.isobar.actors.replay;

import org.jspecify.annotations.NullMarked;
