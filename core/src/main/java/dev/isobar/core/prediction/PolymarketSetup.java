package dev.isobar.core.prediction;

import dev.isobar.core.polymarket.ClobAccount;
import dev.isobar.core.polymarket.ClobOrder;
import dev.isobar.core.polymarket.Contract;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a prediction desk needs to trade live on Polymarket.
 *
 * @param orderHash a pure function: the id that the venue will know an order by
 */
public record PolymarketSetup(ClobAccount account, List<Contract> contracts, Function<ClobOrder, String> orderHash) {
    /** Null for a market that had resolved before the session began. */
    @Nullable
    Contract contract(String marketId) {
        return contracts.stream()
                .filter(contract -> contract.marketId().equals(marketId))
                .findFirst()
                .orElse(null);
    }
}
