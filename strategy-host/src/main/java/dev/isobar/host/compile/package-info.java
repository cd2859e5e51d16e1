/** Turns source files into linked JavaScript modules. */
@NullMarked
package dev.isobar.host.compile;

import org.jspecify.annotations.NullMarked;
