/** The port between the session engine and a hosted strategy. */
@NullMarked
package dev.isobar.core.strategy;

import org.jspecify.annotations.NullMarked;
