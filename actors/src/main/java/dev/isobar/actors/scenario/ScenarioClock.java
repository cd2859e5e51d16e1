package dev.isobar.actors.scenario;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.concurrent.atomic.AtomicLong;

/** Stands still until it is moved. */
final class ScenarioClock extends Clock {
    private final AtomicLong nowMs;

    ScenarioClock(long nowMs) {
        this.nowMs = new AtomicLong(nowMs);
    }

    void advance(Duration by) {
        nowMs.addAndGet(by.toMillis());
    }

    @Override
    public Instant instant() {
        return Instant.ofEpochMilli(nowMs.get());
    }

    @Override
    public ZoneId getZone() {
        return ZoneOffset.UTC;
    }

    @Override
    public Clock withZone(ZoneId zone) {
        return this;
    }
}
