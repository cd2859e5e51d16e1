/** Stand-ins for Open-Meteo and the METAR service. */
@NullMarked
package dev.isobar.simulator.weather;

import org.jspecify.annotations.NullMarked;
