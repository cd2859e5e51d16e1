/** What every route shares: matching, signing in, limits, bodies and errors. */
@NullMarked
package dev.isobar.api.http;

import org.jspecify.annotations.NullMarked;
