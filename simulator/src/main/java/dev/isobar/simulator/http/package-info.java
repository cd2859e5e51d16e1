/** What all the stand-ins share in reading requests and writing replies. */
@NullMarked
package dev.isobar.simulator.http;

import org.jspecify.annotations.NullMarked;
