/** The limits that every order passes, in every mode. */
@NullMarked
package dev.isobar.core.risk;

import org.jspecify.annotations.NullMarked;
