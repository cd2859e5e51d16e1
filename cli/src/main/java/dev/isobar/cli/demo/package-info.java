/** The server, the simulator and sample sessions in one process. */
@NullMarked
package dev.isobar.cli.demo;

import org.jspecify.annotations.NullMarked;
