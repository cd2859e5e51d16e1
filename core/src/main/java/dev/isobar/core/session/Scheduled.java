package dev.isobar.core.session;

/** Has work that falls due by the session's clock, such as an order that arrives or expires. */
public interface Scheduled {
    long NEVER = Long.MAX_VALUE;

    /** Or {@link #NEVER}. */
    long nextDueMs();

    void runDue();

    /** The clock was wrong, and is now earlier. Nothing is to wait for the time that it showed. */
    void clockSetBack();
}
