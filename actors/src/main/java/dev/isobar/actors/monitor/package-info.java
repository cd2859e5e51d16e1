/** What a node tells its operators: metrics, alerts, and the health of its feeds. */
@NullMarked
package dev.isobar.actors.monitor;

import org.jspecify.annotations.NullMarked;
