package dev.isobar.core.session;

import dev.isobar.core.strategy.LogLevel;
import org.jspecify.annotations.Nullable;

/** Which code the session runs. During a reload it keeps the old run, to go back to if the new one does not start. */
final class Reloader {
    private final SessionContext context;
    private final CallbackRunner runner;
    private Program program;
    private @Nullable StrategyRun standby;

    Reloader(SessionContext context, CallbackRunner runner, Program program) {
        this.context = context;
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
        context.pendingReload().begin(context.nowMs());
        runner.start(next, recovering);
    }

    void accept(StrategyRun run) {
        if (standby != null) {
            standby.close();
            standby = null;
            context.unsaved().endBackground();
        }
        program = run.program();
        context.pendingReload().end(true);
        context.log(LogLevel.INFO, "Reloaded");
        context.emit(new SessionEvent.Reloaded(program));
    }

    /** Does nothing unless a reload is under way. */
    void refuse(String reason, boolean strategyFailed) {
        if (context.pendingReload().isUnderWay()) {
            goBack();
            context.pendingReload().end(false);
            context.log(LogLevel.WARN, "The reload was refused: " + reason);
            context.emit(new SessionEvent.ReloadRefused(reason, strategyFailed));
        }
    }

    void refuseIfOverdue() {
        if (context.nowMs() >= context.pendingReload().deadlineMs()) {
            refuse("the new code had not started after " + PendingReload.LIMIT_MS / 1000 + " seconds", true);
        }
    }

    /** Closes the current run, and makes the old one current if there is one. */
    void goBack() {
        runner.replace(standby);
        standby = null;
    }
}
