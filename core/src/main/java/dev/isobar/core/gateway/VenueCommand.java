package dev.isobar.core.gateway;

/** What a live desk asks of its venue. A command may leave only once the step that issued it is durable. */
public sealed interface VenueCommand {
    String clientId();

    /** An order in the words of its desk. A gateway knows those of the desk that it serves. */
    interface Terms {}

    /** Sent at most once, and only before its deadline. */
    record Place(String clientId, Terms terms) implements VenueCommand {}

    /** Repeated until the venue has answered. */
    record Cancel(String clientId, String venueOrderId) implements VenueCommand {}
}
