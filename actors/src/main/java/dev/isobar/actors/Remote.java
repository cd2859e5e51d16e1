package dev.isobar.actors;

/** Marks a message that can cross between nodes, which {@code RemoteSerializer} must have a name for. Users' settings name this interface, so it must not move. */
public interface Remote {}
