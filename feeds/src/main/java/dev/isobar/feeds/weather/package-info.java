/** The stations at which temperatures are measured. The packages below fetch their reports and forecasts. */
@NullMarked
package dev.isobar.feeds.weather;

import org.jspecify.annotations.NullMarked;
