/** The child process that runs the TypeScript checker. */
@NullMarked
package dev.isobar.host.check;

import org.jspecify.annotations.NullMarked;
