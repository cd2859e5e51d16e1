/** Forecasts of a station's daily maximum, from Open-Meteo. */
@NullMarked
package dev.isobar.feeds.openmeteo;

import org.jspecify.annotations.NullMarked;
