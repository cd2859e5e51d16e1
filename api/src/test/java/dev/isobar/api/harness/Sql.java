package dev.isobar.api.harness;

/** Reaches into a server's store, to set up what an earlier release or a fault would have left there. */
public record Sql(TestServer server) {
    public void run(String statement, Object... values) {
        server.server().node().store().database().write(handle -> handle.execute(statement, values));
    }

    public String text(String query, Object... values) {
        return server.server()
                .node()
                .store()
                .database()
                .read(handle -> handle.select(query, values).mapTo(String.class).one());
    }

    /** The store refuses a session's new orders or fills, as it would a value that it cannot take, until {@link #accept}. */
    public void refuse(String table, String sessionId) {
        run("CREATE TRIGGER refusal BEFORE INSERT ON " + table + " WHEN NEW.session_id = '" + sessionId
                + "' AND NEW.number > (SELECT MAX(number) FROM " + table + " WHERE session_id = NEW.session_id)"
                + " BEGIN SELECT RAISE(ABORT, 'no such value'); END");
    }

    public void accept() {
        run("DROP TRIGGER refusal");
    }
}
