/** Makes up the weather and the order books of a synthetic day. */
@NullMarked
package dev.isobar.simulator.synthetic;

import org.jspecify.annotations.NullMarked;
