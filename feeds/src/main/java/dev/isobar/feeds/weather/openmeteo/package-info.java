/** Forecasts of a station's daily maximum, from Open-Meteo. */
@NullMarked
package dev.isobar.feeds.weather.openmeteo;

import org.jspecify.annotations.NullMarked;
