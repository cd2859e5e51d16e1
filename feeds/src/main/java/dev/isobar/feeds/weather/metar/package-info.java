/** Temperatures measured at airports, from the Aviation Weather Center. */
@NullMarked
package dev.isobar.feeds.weather.metar;

import org.jspecify.annotations.NullMarked;
