/** What all the packages below share: the spec of a session, JSON, folders, and reading failures. */
@NullMarked
package dev.isobar.actors;

import org.jspecify.annotations.NullMarked;
