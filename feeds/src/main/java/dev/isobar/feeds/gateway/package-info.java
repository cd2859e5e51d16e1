/** The port through which live sessions reach a venue, whichever it is. */
@NullMarked
package dev.isobar.feeds.gateway;

import org.jspecify.annotations.NullMarked;
