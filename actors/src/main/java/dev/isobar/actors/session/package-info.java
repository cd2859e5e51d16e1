/** The session actor: an engine, fed from an inbox, that commits before it speaks. */
@NullMarked
package dev.isobar.actors.session;

import org.jspecify.annotations.NullMarked;
