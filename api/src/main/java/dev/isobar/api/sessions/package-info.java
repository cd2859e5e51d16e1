/** Starting, steering and watching sessions. */
@NullMarked
package dev.isobar.api.sessions;

import org.jspecify.annotations.NullMarked;
