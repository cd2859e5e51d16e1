/** From forecasts and observations to the probability of each bracket. */
@NullMarked
package dev.isobar.core.weather;

import org.jspecify.annotations.NullMarked;
