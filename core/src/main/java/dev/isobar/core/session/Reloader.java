package dev.isobar.core.session;

import dev.isobar.core.strategy.LogLevel;
import org.jspecify.annotations.Nullable;

/** Which code the session runs. During a reload it keeps the old run, to go back to if the new one does not start. */
final class Reloader {
    private final Floor floor;
    private final Runner runner;
    private Program program;
    private @Nullable Run standby;

    Reloader(Floor floor, Runner runner, Program program) {
        this.floor = floor;
        this.runner = runner;
        this.program = program;
    }

    Program program() {
        return program;
    }

    boolean hasStandby() {
        return standby != null;
    }

    /** Throws if the new code's top level does. */
    void begin(Program next, boolean recovering) {
        standby = runner.run();
        floor.trial().begin(floor.nowMs());
        runner.start(next, recovering);
    }

    void accept(Run run) {
        if (standby != null) {
            standby.close();
            standby = null;
            floor.unsaved().endBackground();
        }
        program = run.program();
        floor.trial().end(true);
        floor.log(LogLevel.INFO, "Reloaded");
        floor.emit(new SessionEvent.Reloaded(program));
    }

    /** Does nothing unless a reload is under way. */
    void refuse(String reason, boolean strategyFailed) {
        if (floor.trial().isUnderWay()) {
            goBack();
            floor.trial().end(false);
            floor.log(LogLevel.WARN, "The reload was refused: " + reason);
            floor.emit(new SessionEvent.ReloadRefused(reason, strategyFailed));
        }
    }

    void refuseIfOverdue() {
        if (floor.nowMs() >= floor.trial().deadlineMs()) {
            refuse("the new code had not started after " + Trial.LIMIT_MS / 1000 + " seconds", true);
        }
    }

    /** Closes the current run, and makes the old one current if there is one. */
    void goBack() {
        runner.replace(standby);
        standby = null;
    }
}
