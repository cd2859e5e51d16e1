/** The command line. Results go to stdout, and everything else to stderr. */
@NullMarked
package dev.isobar.cli;

import org.jspecify.annotations.NullMarked;
