/** What a live desk and a venue's gateway say to each other, whatever the venue. */
@NullMarked
package dev.isobar.core.gateway;

import org.jspecify.annotations.NullMarked;
