package dev.isobar.core.gateway;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a gateway needs to take up a session.
 *
 * @param accountKey tells accounts apart without naming them, so that a session never moves to another
 * @param clientIdPrefix starts every client id of this session, and of no other
 * @param cursor where in the venue's log to go on from
 * @param brief for a venue that needs to know more of the orders than their ids
 */
public record VenueLink(
        String venue,
        String accountKey,
        String clientIdPrefix,
        String cursor,
        List<Working> working,
        @Nullable Brief brief) {
    /** The orders and transactions in flight, in a form that only their own gateway reads. */
    public interface Brief {}

    public VenueLink(String venue, String accountKey, String clientIdPrefix, String cursor, List<Working> working) {
        this(venue, accountKey, clientIdPrefix, cursor, working, null);
    }
    /** An open order. Without a {@code venueOrderId}, it is not known yet whether the venue got it. */
    public record Working(String clientId, @Nullable String venueOrderId) {}
}
