/** What every module shares. */
@NullMarked
package dev.isobar.core;

import org.jspecify.annotations.NullMarked;
