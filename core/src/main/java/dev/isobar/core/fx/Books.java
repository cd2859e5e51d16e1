package dev.isobar.core.fx;

import dev.isobar.core.session.Floor;

/** The parts of an FX desk, put together. */
record Books(
        QuoteBoard board,
        FxLedger ledger,
        Deals deals,
        FxBlotter blotter,
        FxVenue venue,
        Dealer dealer,
        Closer closer,
        Canceller canceller) {
    static Books open(Floor floor, FxSetup setup, FxState state) {
        QuoteBoard board = new QuoteBoard(floor, setup, state.quotes());
        FxLedger ledger = new FxLedger(floor, board, state.ledger(), setup.isBacktest());
        Deals deals = new Deals(floor);
        FxBlotter blotter = new FxBlotter(floor, ledger, deals, state.blotter());
        FxVenue venue = switch (setup.account()) {
            case FxSetup.Simulated simulated -> new SimulatedVenue(floor, board, ledger, blotter, simulated);
            case FxSetup.Live live -> new LiveVenue(floor, board, ledger, blotter, live.link(), state.cursor());
        };
        Exposure exposure = new Exposure(floor, board, ledger, blotter);
        Closer closer = new Closer(floor, board, ledger, blotter, venue, state);
        Canceller canceller = new Canceller(floor, ledger, blotter, venue, exposure);
        return new Books(
                board,
                ledger,
                deals,
                blotter,
                venue,
                new Dealer(floor, board, ledger, blotter, deals, venue, exposure, closer, canceller),
                closer,
                canceller);
    }
}
