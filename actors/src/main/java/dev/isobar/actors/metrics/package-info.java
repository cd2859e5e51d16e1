/** What a node measures, for Prometheus and the API: counts, timings and the health of each feed. */
@NullMarked
package dev.isobar.actors.metrics;

import org.jspecify.annotations.NullMarked;
