/** What every venue's gateway offers a live session, and the deadline that keeps an order from leaving twice. */
@NullMarked
package dev.isobar.feeds.gateway;

import org.jspecify.annotations.NullMarked;
