package dev.isobar.core.gateway;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a gateway needs to take up a session.
 *
 * @param accountKey tells accounts apart without naming them, so that a session never moves to another
 * @param clientIdPrefix starts every client id of this session, and of no other
 * @param cursor where in the venue's log to go on from
 */
public record VenueLink(String venue, String accountKey, String clientIdPrefix, String cursor, List<Working> working) {
    /** Without a {@code venueOrderId}, nobody knows yet whether it left. */
    public record Working(String clientId, @Nullable String venueOrderId) {}
}
