/** Tests a strategy in a real session actor. See docs/testing.md. */
@NullMarked
package dev.isobar.actors.scenario;

import org.jspecify.annotations.NullMarked;
