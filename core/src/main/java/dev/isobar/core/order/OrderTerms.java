package dev.isobar.core.order;


/** An order in the words of its asset class. A gateway knows those of the desk that it serves. */
public interface OrderTerms {}
