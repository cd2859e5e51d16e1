/** The command line. Results go to stdout, and everything else to stderr. */
@NullMarked
package dev.isobar.api.cli;

import org.jspecify.annotations.NullMarked;
