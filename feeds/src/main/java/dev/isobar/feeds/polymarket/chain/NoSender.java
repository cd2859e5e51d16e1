package dev.isobar.feeds.polymarket.chain;

import dev.isobar.core.gateway.SignedCall;
import dev.isobar.core.polymarket.ChainCall;
import dev.isobar.feeds.FeedException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Used when the settings allow no calls. A call signed elsewhere stays pending until its session moves to a node that
 * can check it.
 */
record NoSender(String reason) implements TransactionSender {
    @Override
    public Optional<String> refusal() {
        return Optional.of(reason);
    }

    @Override
    public void probe() {
        throw FeedException.permanent(reason);
    }

    @Override
    public SignedCall sign(ChainCall call, String tag) {
        throw FeedException.permanent(reason);
    }

    @Override
    public Progress send(SignedCall call) {
        throw FeedException.permanent(reason);
    }

    @Override
    public Progress check(SignedCall call, @Nullable String receiptId) {
        throw FeedException.permanent(reason);
    }
}
