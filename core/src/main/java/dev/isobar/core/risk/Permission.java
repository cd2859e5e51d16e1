package dev.isobar.core.risk;

/** Whether an order may be placed. */
public sealed interface Permission {
    Permission GRANTED = new Granted();

    record Granted() implements Permission {}

    /** The reason becomes the order's {@code statusReason}. */
    record Denied(String reason) implements Permission {}

    /** The first denial of the two. */
    default Permission and(Permission other) {
        return this instanceof Denied ? this : other;
    }
}
