/** The session engine: one strategy and one trading desk, stepped by inputs that bring their own time. */
@NullMarked
package dev.isobar.core.session;

import org.jspecify.annotations.NullMarked;
