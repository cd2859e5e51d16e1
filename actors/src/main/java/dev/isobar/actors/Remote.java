package dev.isobar.actors;

/** Marks a message that can cross between nodes, which binds it to Jackson. */
public interface Remote {}
