/** Runs modules in a GraalJS context that has no authority and strict limits. */
@NullMarked
package dev.isobar.host.sandbox;

import org.jspecify.annotations.NullMarked;
