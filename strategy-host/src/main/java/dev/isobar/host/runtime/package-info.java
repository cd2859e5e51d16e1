/** Connects a session to a sandboxed script: the Java half of the scripts in the {@code runtime} and {@code web} resources. */
@NullMarked
package dev.isobar.host.runtime;

import org.jspecify.annotations.NullMarked;
