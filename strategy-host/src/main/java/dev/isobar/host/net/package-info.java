/** Decides which hosts a strategy may reach. */
@NullMarked
package dev.isobar.host.net;

import org.jspecify.annotations.NullMarked;
