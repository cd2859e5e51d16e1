/** The small groups of routes: tokens, health, the overview, the kill switch and the pages of the console. */
@NullMarked
package dev.isobar.api.routes;

import org.jspecify.annotations.NullMarked;
