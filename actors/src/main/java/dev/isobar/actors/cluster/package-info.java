/** Membership: how nodes find each other, which cluster has the database, and who wakes the sessions that a lost node leaves behind. */
@NullMarked
package dev.isobar.actors.cluster;

import org.jspecify.annotations.NullMarked;
