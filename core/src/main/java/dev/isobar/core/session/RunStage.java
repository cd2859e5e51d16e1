package dev.isobar.core.session;

/** Where a run stands, as far as its orders go. */
enum RunStage {
    FIRST_START_UP,
    /** Its orders were placed the first time round. */
    REPEATED_START_UP,
    BACKFILL,
    RECOVER,
    READY
}
