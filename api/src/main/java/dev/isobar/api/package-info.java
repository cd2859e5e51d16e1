/** A running server: a node with the HTTP API in front of it. */
@NullMarked
package dev.isobar.api;

import org.jspecify.annotations.NullMarked;
