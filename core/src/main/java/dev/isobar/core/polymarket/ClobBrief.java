package dev.isobar.core.polymarket;

import dev.isobar.core.gateway.Settlement;
import dev.isobar.core.gateway.SignedCall;
import dev.isobar.core.gateway.VenueLink;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that a session has under way, for the gateway that takes it up.
 *
 * @param holdings the markets in which it holds shares
 */
public record ClobBrief(List<OrderNote> orders, List<CallNote> calls, List<Contract> holdings)
        implements VenueLink.Brief {
    public enum Stage {
        IN_DOUBT,
        ACCEPTED,
        ENDED
    }

    public record OrderNote(String hash, ClobOrder terms, Stage stage, boolean cancelling, List<TradeNote> trades) {}

    public record TradeNote(String tradeId, long qtyMicros, Settlement settlement) {}

    /** {@code receiptId} is what the node or the relayer calls it, once it has said so. */
    public record CallNote(
            String clientId,
            ChainCall call,
            @Nullable SignedCall signed,
            @Nullable String receiptId) {}
}
