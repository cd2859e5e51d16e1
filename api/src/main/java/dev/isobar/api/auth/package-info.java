/** Who is calling, and what they may do. */
@NullMarked
package dev.isobar.api.auth;

import org.jspecify.annotations.NullMarked;
