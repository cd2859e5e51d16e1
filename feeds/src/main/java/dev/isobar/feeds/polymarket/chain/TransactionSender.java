package dev.isobar.feeds.polymarket.chain;

import dev.isobar.core.gateway.SignedCall;
import dev.isobar.core.polymarket.ChainCall;
import dev.isobar.feeds.FeedException;
import dev.isobar.feeds.FeedSettings;
import java.util.Optional;
import org.apache.pekko.actor.typed.ActorSystem;
import org.jspecify.annotations.Nullable;

/** Takes the wallet's calls to the chain. Every method blocks, and a failure is a {@link FeedException}. */
public interface TransactionSender {
    sealed interface Progress {
        /** {@code receiptId} is the node's or the relayer's id for it, if that is known. */
        record Pending(@Nullable String receiptId) implements Progress {}

        record Done(String receiptId) implements Progress {}

        /** It has not taken effect, and never will. */
        record Failed(String reason) implements Progress {}

        /** It was not taken this time, and may be signed and sent afresh. */
        record TurnedAway(String reason) implements Progress {}

        /** It may have taken effect, and there is no way to tell. */
        record Untraceable(String reason) implements Progress {}
    }

    /** Why no call can be sent, or empty if calls can. */
    default Optional<String> refusal() {
        return Optional.empty();
    }

    /** Throws if a call could not be sent now. */
    void probe();

    /** Sends nothing. {@code tag} is unique to the call. */
    SignedCall sign(ChainCall call, String tag);

    Progress send(SignedCall call);

    /** Looks up a call that this node or another may have sent. */
    Progress check(SignedCall call, @Nullable String receiptId);

    static TransactionSender of(ActorSystem<?> system, FeedSettings feeds) {
        FeedSettings.Polymarket settings = feeds.polymarket();
        PolygonNode node = PolygonNode.ifSet(system, feeds);
        return switch (settings.wallet().type()) {
            case KEY ->
                node == null
                        ? new NoSender("mint, merge and redeem need a Polygon node. Set ISOBAR_POLYGON_RPC_URL")
                        : new NodeSender(node, settings.requireSigner());
            case DEPOSIT, SAFE, PROXY ->
                settings.relayerKey().isEmpty()
                        ? new NoSender(
                                "mint, merge and redeem need Polymarket's relayer. Set ISOBAR_POLYMARKET_RELAYER_KEY")
                        : new RelayerSender(system, feeds);
        };
    }
}
