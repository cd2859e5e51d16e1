package dev.isobar.core.order;

/** What a gateway is asked to place. Each venue has its own kinds, which only its gateway reads. */
public interface OrderTerms {}
