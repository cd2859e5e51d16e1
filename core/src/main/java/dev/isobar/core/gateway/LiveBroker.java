package dev.isobar.core.gateway;

import org.jspecify.annotations.Nullable;

/** The session's end of a gateway. It emits {@link VenueCommand}s, and books reports however often and late they come. */
public interface LiveBroker {
    /** What a gateway needs to take the session up where it stands. */
    VenueLink link();

    void apply(VenueReport report);

    /** Whether it knows all that happened at the venue while the session was not loaded. */
    boolean isReconciled();

    /** A difference from the venue's records, found since this was last asked, for which the session must pause. */
    @Nullable
    String takeDiscrepancy();
}
