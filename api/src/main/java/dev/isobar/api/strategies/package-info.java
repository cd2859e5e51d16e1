/** Finding, saving and compiling strategies, and the routes for that. */
@NullMarked
package dev.isobar.api.strategies;

import org.jspecify.annotations.NullMarked;
