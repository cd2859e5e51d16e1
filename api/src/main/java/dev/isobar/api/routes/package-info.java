/** The routes that have no package of their own. */
@NullMarked
package dev.isobar.api.routes;

import org.jspecify.annotations.NullMarked;
