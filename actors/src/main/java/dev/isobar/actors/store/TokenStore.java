package dev.isobar.actors.store;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Optional;
import org.jdbi.v3.core.statement.StatementContext;
import org.jspecify.annotations.Nullable;

/** API tokens, known by their hashes. Every method blocks. */
public final class TokenStore {
    public record Token(
            String id,
            String user,
            String role,
            boolean live,
            long createdAtMs,
            @Nullable Long revokedAtMs) {}

    private static final Statements SQL = new Statements("tokens.sql");

    private final Database database;

    public TokenStore(Database database) {
        this.database = database;
    }

    /** Returns false, and changes nothing, if the id is taken. */
    public boolean insert(Token token, String sha256) {
        return database.write(handle -> handle.createUpdate(SQL.get("insert"))
                        .bind("id", token.id())
                        .bind("sha256", sha256)
                        .bind("user", token.user())
                        .bind("role", token.role())
                        .bind("live", token.live() ? 1 : 0)
                        .bind("createdAt", token.createdAtMs())
                        .execute()
                == 1);
    }

    public Optional<Token> findValid(String sha256) {
        return database.read(handle -> handle.createQuery(SQL.get("find-valid"))
                .bind("sha256", sha256)
                .map(TokenStore::token)
                .findOne());
    }

    public Page<Token> list(String after, int limit) {
        return Page.of(
                database.read(handle -> handle.createQuery(SQL.get("list"))
                        .bind("after", Database.storable(after))
                        .bind("limit", limit + 1)
                        .map(TokenStore::token)
                        .list()),
                limit,
                Token::id);
    }

    /** Returns whether there is such a token. */
    public boolean revoke(String id, long nowMs) {
        return database.write(handle -> handle.createUpdate(SQL.get("revoke"))
                        .bind("id", Database.storable(id))
                        .bind("now", nowMs)
                        .execute()
                == 1);
    }

    private static Token token(ResultSet row, StatementContext context) throws SQLException {
        return new Token(
                row.getString("id"),
                row.getString("user_name"),
                row.getString("role"),
                row.getInt("live") == 1,
                row.getLong("created_at"),
                row.getObject("revoked_at") == null ? null : row.getLong("revoked_at"));
    }
}
