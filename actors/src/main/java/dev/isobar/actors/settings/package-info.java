/** Reads settings files, and checks every key under {@code isobar} before anything uses it. */
@NullMarked
package dev.isobar.actors.settings;

import org.jspecify.annotations.NullMarked;
