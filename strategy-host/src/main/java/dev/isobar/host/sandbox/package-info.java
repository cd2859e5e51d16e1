/** Runs modules in a GraalJS context that has strict limits and no access to the machine. */
@NullMarked
package dev.isobar.host.sandbox;

import org.jspecify.annotations.NullMarked;
