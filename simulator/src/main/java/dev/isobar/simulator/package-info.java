/** Loopback stand-ins for the outside services, and the days that they play. */
@NullMarked
package dev.isobar.simulator;

import org.jspecify.annotations.NullMarked;
