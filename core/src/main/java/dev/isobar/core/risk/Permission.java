package dev.isobar.core.risk;

/** Whether an order may be placed. */
public sealed interface Permission {
    Permission GRANTED = new Granted();

    record Granted() implements Permission {
        @Override
        public Permission and(Permission other) {
            return other;
        }
    }

    /** The reason becomes the order's {@code statusReason}. */
    record Denied(String reason) implements Permission {
        @Override
        public Permission and(Permission other) {
            return this;
        }
    }

    /** The first denial of the two. */
    Permission and(Permission other);
}
