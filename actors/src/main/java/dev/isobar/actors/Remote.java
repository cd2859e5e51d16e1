package dev.isobar.actors;

/** Marks a message that can cross between nodes, which {@link RemoteSerializer} must have a name for. */
public interface Remote {}
