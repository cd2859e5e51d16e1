package dev.isobar.host;

import dev.isobar.core.strategy.Strategy;
import dev.isobar.core.strategy.StrategyCrash;
import java.time.Duration;

/** Each way of running away in runaways.ts, with words that its crash must contain. */
enum Runaway {
    SPIN("spin", "CPU time limit.* by onTick at runaways.ts:\\d+"),
    SPIN_IN_INIT("spinInInit", "CPU time limit.*cpu-at-start.* by onInit"),
    SPIN_IN_CHECKPOINT("spinInCheckpoint", "CPU time limit.* by checkpoint"),
    SPIN_IN_JOB("spinInJob", "CPU time limit"),
    SPIN_IN_TIMER("spinInTimer", "CPU time limit.* by a timer"),
    SPIN_IN_FINALLY("spinInFinally", "CPU time limit"),
    SPIN_IN_THROWN_OBJECT("spinInThrownObject", "CPU time limit|Error"),
    BACKTRACK("backtrack", "CPU time limit|Memory allocation limit"),
    ENDLESS_JOBS("endlessJobs", "(CPU time|Memory allocation) limit"),
    HOARD_AT_ONCE("hoardAtOnce", "Memory allocation limit"),
    HUGE_ARRAY("hugeArray", "(CPU time|Memory allocation) limit"),
    HOARD_BUFFERS("hoardBuffers", "Retained memory limit"),
    HOARD_STRINGS("hoardStrings", "Retained memory limit"),
    HOARD_KEYS("hoardKeys", "Retained memory limit"),
    HOARD_OBJECTS("hoardObjects", "Retained memory limit"),
    HOARD_IN_MAP("hoardInMap", "Retained memory limit"),
    HOARD_IN_CLOSURES("hoardInClosures", "Retained memory limit"),
    RECURSE("recurse", "Stack depth limit.* at runaways.ts:\\d+"),
    HUGE_STRING("hugeString", "String length limit"),
    HUGE_BUFFER("hugeBuffer", "Array length limit"),
    HUGE_CHECKPOINT("hugeCheckpoint", "Checkpoint size limit"),
    FLOOD_LOGS("floodLogs", "Log volume limit"),
    FLOOD_INTENTS("floodIntents", "Intents per tick limit"),
    FLOOD_TIMERS("floodTimers", "Timer limit"),
    NEVER_SETTLES("neverSettles", "promise of onTick never settled.* at runaways.ts:\\d+"),
    NEVER_SETTLES_WHILE_TICKING("neverSettlesWhileTicking", "Await time limit"),
    UNHANDLED_REJECTION("unhandledRejection", "nobody caught this at runaways.ts:\\d+");

    private static final int MAX_TICKS = 200;
    private static final long HORIZON_MS = Duration.ofHours(2).toMillis();

    private final String kind;
    final String cause;

    Runaway(String kind, String cause) {
        this.kind = kind;
        this.cause = cause;
    }

    /** Drives the strategy as a session would, and returns the message of its crash. */
    String provoke(Strategy.Loader runaways) {
        try (StubSession session = new StubSession().start(runaways, "{'kind':'" + kind + "'}")) {
            for (int tick = 0; tick < MAX_TICKS; tick++) {
                session.tick().fireTimers(HORIZON_MS).strategy.checkpointJson(StubSession.START_MS);
            }
            return "it was never stopped";
        } catch (StrategyCrash crash) {
            return crash.getMessage();
        }
    }
}
