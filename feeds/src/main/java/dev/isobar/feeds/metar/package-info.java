/** Temperatures measured at airports, from the Aviation Weather Center. */
@NullMarked
package dev.isobar.feeds.metar;

import org.jspecify.annotations.NullMarked;
