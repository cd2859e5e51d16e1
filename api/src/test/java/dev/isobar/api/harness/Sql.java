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

    /** The store refuses a session's orders, as it would a value that it cannot take, until {@link #acceptOrders}. */
    public void refuseOrders(String sessionId) {
        run("CREATE TRIGGER refusal BEFORE INSERT ON orders WHEN NEW.session_id = '" + sessionId
                + "' BEGIN SELECT RAISE(ABORT, 'no such value'); END");
    }

    public void acceptOrders() {
        run("DROP TRIGGER refusal");
    }
}
