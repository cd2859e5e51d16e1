/** The temperature question that an event may ask, and the model that gives each bracket its probability. */
@NullMarked
package dev.isobar.core.weather;

import org.jspecify.annotations.NullMarked;
