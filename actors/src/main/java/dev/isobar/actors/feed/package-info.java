/** Market data for sessions. A node has one subscription to each feed, however many sessions want it. */
@NullMarked
package dev.isobar.actors.feed;

import org.jspecify.annotations.NullMarked;
