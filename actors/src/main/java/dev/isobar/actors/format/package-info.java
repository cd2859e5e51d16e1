/** How specs, states and inputs are stored, and how those of earlier releases are upgraded. */
@NullMarked
package dev.isobar.actors.format;

import org.jspecify.annotations.NullMarked;
