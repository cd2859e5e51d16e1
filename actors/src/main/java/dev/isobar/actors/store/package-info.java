/** The SQL store, on SQLite or PostgreSQL. It deals in rows, and knows nothing of actors. */
@NullMarked
package dev.isobar.actors.store;

import org.jspecify.annotations.NullMarked;
