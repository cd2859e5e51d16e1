package dev.isobar.api.auth;

/** The holder of a valid token. {@code live} is the grant to trade real money. */
public record Caller(String tokenId, String user, Role role, boolean live) {
    /** The user of the first token, and of the command line. */
    public static final String FIRST_USER = "admin";

    public boolean sees(String owner) {
        return role != Role.TRADER || user.equals(owner);
    }

    /** The only user whose things the caller may list, or an empty text for all. */
    public String scope() {
        return role == Role.TRADER ? user : "";
    }
}
