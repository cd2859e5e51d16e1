package dev.isobar.core.gateway;

import dev.isobar.core.order.OrderTerms;

/**
 * A {@link ChainCall} bound to a nonce. It is stored before it is sent, and the nonce lets it take effect at most once.
 *
 * @param payload what is sent, in the form that the node or the relayer takes
 */
public record SignedCall(long nonce, String payload) implements OrderTerms {}
