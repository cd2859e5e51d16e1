package dev.isobar.feeds.polymarket.clob;

import dev.isobar.core.order.Outcome;
import dev.isobar.core.polymarket.Contract;
import dev.isobar.feeds.FeedException;
import dev.isobar.feeds.polymarket.chain.PolygonNode;
import dev.isobar.feeds.polymarket.signing.Deployment;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How many shares the wallet holds, by the order book and, if one is set, a Polygon node. */
record ShareBalances(ClobClient client, @Nullable PolygonNode node) {
    /**
     * Blocks. Empty if neither can tell. Where they differ it is the larger, since a needless redemption costs less than a
     * missed one.
     */
    Optional<Long> heldMicros(Contract contract, Outcome outcome) {
        String tokenId = contract.tokenId(outcome);
        Optional<Long> listed = unlessFailing(() -> {
            client.refreshBalances(List.of(contract));
            return client.sharesMicros(contract, tokenId);
        });
        Optional<Long> onChain = unlessFailing(() -> Optional.ofNullable(node)
                .map(chain -> chain.sharesMicros(client.wallet().address(), Deployment.of(contract), tokenId)));
        return Stream.concat(listed.stream(), onChain.stream()).max(Long::compare);
    }

    private static Optional<Long> unlessFailing(Supplier<Optional<Long>> read) {
        try {
            return read.get();
        } catch (FeedException _) {
            return Optional.empty();
        }
    }
}
