/** What the clients of all outside services share: settings, HTTP, JSON and failures. */
@NullMarked
package dev.isobar.feeds;

import org.jspecify.annotations.NullMarked;
