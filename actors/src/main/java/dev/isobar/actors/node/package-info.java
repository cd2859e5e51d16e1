/** One running process: it opens the store, joins the cluster, and starts the actors. */
@NullMarked
package dev.isobar.actors.node;

import org.jspecify.annotations.NullMarked;
