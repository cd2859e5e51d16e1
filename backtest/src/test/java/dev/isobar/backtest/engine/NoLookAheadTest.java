package dev.isobar.backtest.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isobar.core.Bench;
import dev.isobar.core.Fixtures;
import dev.isobar.core.RandomFeed;
import dev.isobar.core.ScriptedStrategy;
import dev.isobar.core.bracket.FillModel;
import dev.isobar.core.market.FeedEvent;
import dev.isobar.core.market.MarkSpread;
import dev.isobar.core.order.Fill;
import dev.isobar.core.order.Order;
import dev.isobar.core.prediction.BookBuilder;
import dev.isobar.core.prediction.PredictionDesk;
import dev.isobar.core.risk.Limits;
import dev.isobar.core.session.Program;
import dev.isobar.core.session.SessionEvent;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class NoLookAheadTest {
    @Property(tries = 150, seed = "7")
    void cuttingARecordingLeavesEveryEarlierDecisionUnchanged(
            @ForAll long seed, @ForAll @IntRange(min = 30, max = 99) int cut, @ForAll boolean ideal) {
        List<FeedEvent> whole = RandomFeed.events(seed, 100);
        long cutMs = whole.get(cut).timeMs();
        FillModel fills = ideal ? FillModel.IDEAL : FillModel.REALISTIC;

        assertThat(before(cutMs, whole.subList(0, cut), fills)).isNotEmpty().isEqualTo(before(cutMs, whole, fills));
    }

    /** The orders and fills before a time, leaving out the cancels with which the end of the data tidies up. */
    private static List<SessionEvent> before(long timeMs, List<FeedEvent> recording, FillModel fills) {
        List<SessionEvent> all = new ArrayList<>();
        Backtest.run(
                new Program("wild", "{}", (ops, nowMs) -> new ScriptedStrategy(ops, RandomFeed::trade)),
                PredictionDesk.simulated(Fixtures.LONDON, Bench.CASH, fills),
                Bench.CASH,
                Limits.NONE,
                0,
                new FeedBatches(
                        new ArrayDeque<>(recording)::poll, new BookBuilder(Fixtures.LONDON, MarkSpread.DEFAULT)),
                (nowMs, events, engine) -> all.addAll(engine.lifecycle().endsAs() == null ? events : List.of()));
        return all.stream()
                .filter(event ->
                        (event instanceof SessionEvent.OrderChanged(Order order) && order.updatedAtMs() < timeMs)
                                || (event instanceof SessionEvent.Filled(Fill fill) && fill.timeMs() < timeMs))
                .toList();
    }
}
