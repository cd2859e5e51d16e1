@NullMarked
package dev.isobar.core.bracket;

import org.jspecify.annotations.NullMarked;
