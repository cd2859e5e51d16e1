package dev.isobar.core.bracket;

import dev.isobar.core.Micros;
import dev.isobar.core.market.TemperatureEvent;
import dev.isobar.core.session.Desk;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A bracket desk between two steps. */
public record BracketState(
        long orderCount,
        List<Board.MarketState> markets,
        Ledger.State ledger,
        Blotter.State blotter,
        SimulatedBroker.@Nullable Slots simulated,
        LiveBroker.@Nullable Saved live)
        implements Desk.State {
    static BracketState opening(TemperatureEvent event, BigDecimal cash) {
        return new BracketState(
                0,
                Board.opening(event),
                new Ledger.State(Micros.of(cash), 0, List.of(), List.of()),
                new Blotter.State(0, List.of()),
                null,
                null);
    }
}
