package dev.isobar.core.session;

import org.jspecify.annotations.Nullable;

/**
 * Where a session stands.
 *
 * @param started whether the strategy has run before, which makes its next start a recovery
 * @param endsAs set once the session has begun to end
 * @param error why it last crashed, paused itself or failed; cleared once it runs well again
 */
public record Lifecycle(
        boolean started,
        boolean paused,
        @Nullable SessionStatus endsAs,
        boolean ended,
        int restarts,
        int crashesInARow,
        @Nullable String error) {
    public static final Lifecycle NEW = new Lifecycle(false, false, null, false, 0, 0, null);

    Lifecycle start() {
        return new Lifecycle(true, paused, endsAs, ended, restarts, crashesInARow, error);
    }

    Lifecycle pause(@Nullable String cause) {
        return new Lifecycle(started, true, endsAs, ended, restarts, crashesInARow, cause == null ? error : cause);
    }

    Lifecycle resume() {
        return new Lifecycle(started, false, endsAs, ended, restarts, crashesInARow, crashesInARow == 0 ? null : error);
    }

    Lifecycle crash(String cause) {
        return new Lifecycle(started, paused, endsAs, ended, restarts, crashesInARow + 1, cause);
    }

    Lifecycle restart() {
        return new Lifecycle(started, paused, endsAs, ended, restarts + 1, crashesInARow, error);
    }

    Lifecycle runWell() {
        return new Lifecycle(started, paused, endsAs, ended, restarts, 0, paused ? error : null);
    }

    Lifecycle beginEnding(SessionStatus status) {
        return new Lifecycle(started, paused, status, ended, restarts, crashesInARow, error);
    }

    Lifecycle end() {
        return new Lifecycle(started, paused, endsAs, true, restarts, crashesInARow, error);
    }

    Lifecycle revive() {
        return new Lifecycle(started, paused, null, false, restarts, 0, null);
    }
}
