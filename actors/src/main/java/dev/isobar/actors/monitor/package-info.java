/** Alerts: noticing an outage, and sending each alert to the webhooks. */
@NullMarked
package dev.isobar.actors.monitor;

import org.jspecify.annotations.NullMarked;
