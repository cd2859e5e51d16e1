/** What nodes agree on: who is a member, which cluster has the database, who wakes the sessions of a lost node, and the kill switch. */
@NullMarked
package dev.isobar.actors.cluster;

import org.jspecify.annotations.NullMarked;
