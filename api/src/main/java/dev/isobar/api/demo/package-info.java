/** The server, the simulator and sample sessions in one process. */
@NullMarked
package dev.isobar.api.demo;

import org.jspecify.annotations.NullMarked;
