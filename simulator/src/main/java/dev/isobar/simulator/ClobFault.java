package dev.isobar.simulator;

/** What can go wrong with one request that posts orders. */
public enum ClobFault {
    /** The orders are entered, and the reply never ends. */
    HANG,
    /** The orders are entered, and the reply is a 504. */
    LOSE_REPLY,
    /** The reply is a 504, and the orders wait for {@link ClobVenue#deliverHeldOrders}. */
    HOLD_REQUEST,
    /** 425. */
    RESTARTING,
    /** 429. */
    RATE_LIMITED
}
