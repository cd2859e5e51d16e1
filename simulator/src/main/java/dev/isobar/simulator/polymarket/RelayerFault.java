package dev.isobar.simulator.polymarket;

/** Why the relayer turns one transaction away. It then does nothing with it. */
public enum RelayerFault {
    /** 429. */
    RATE_LIMITED,
    /** 400, as while another transaction of the wallet is under way. */
    WALLET_BUSY,
    /** Another transaction has taken the nonce, and the relayer goes on handing that one out. Only its refusal names the next. */
    NONCE_TAKEN
}
