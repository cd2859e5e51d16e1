/** The simulator as its users see it: one loopback port, the days that it plays, and a handle on each venue. */
@NullMarked
package dev.isobar.simulator;

import org.jspecify.annotations.NullMarked;
