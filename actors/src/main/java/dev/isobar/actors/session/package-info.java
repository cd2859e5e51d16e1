/** The session actor and its protocol. It steps an engine on news from an inbox, and commits each step before any order leaves. */
@NullMarked
package dev.isobar.actors.session;

import org.jspecify.annotations.NullMarked;
