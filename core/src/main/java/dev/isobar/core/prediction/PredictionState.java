package dev.isobar.core.prediction;

import dev.isobar.core.Micros;
import dev.isobar.core.market.Event;
import dev.isobar.core.session.Desk;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A prediction desk between two steps. */
public record PredictionState(
        long orderCount,
        List<MarketBoard.MarketState> markets,
        Ledger.State ledger,
        Blotter.State blotter,
        SimulatedPredictionBroker.@Nullable Slots simulated,
        PolymarketBroker.@Nullable Saved live)
        implements Desk.State {
    static PredictionState opening(Event event, BigDecimal cash) {
        return new PredictionState(
                0,
                MarketBoard.opening(event),
                new Ledger.State(Micros.of(cash), 0, List.of(), List.of()),
                new Blotter.State(0, List.of()),
                null,
                null);
    }
}
