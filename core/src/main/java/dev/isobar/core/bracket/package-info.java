/** Holds only {@link FillModel}, which tests on the scenario kit import from here. Its users are in {@code core.prediction}. */
@NullMarked
package dev.isobar.core.bracket;

import org.jspecify.annotations.NullMarked;
