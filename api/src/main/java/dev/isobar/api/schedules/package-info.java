/** Schedules: one session for each new daily event in some cities. */
@NullMarked
package dev.isobar.api.schedules;

import org.jspecify.annotations.NullMarked;
