package dev.isobar.feeds.oanda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.isobar.core.market.Nanos;
import dev.isobar.feeds.AgainstSimulator;
import dev.isobar.feeds.FeedSettings;
import dev.isobar.simulator.OandaVenue;
import dev.isobar.simulator.Service;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.pekko.stream.KillSwitches;
import org.apache.pekko.stream.SharedKillSwitch;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class PriceStreamTest extends AgainstSimulator {
    private final SharedKillSwitch subscriptions = KillSwitches.shared("test");
    private final List<String> seen = new CopyOnWriteArrayList<>();
    private final List<String> errors = new CopyOnWriteArrayList<>();
    private PriceStream stream;

    private OandaVenue open(String overrides) {
        FeedSettings settings = settings(overrides);
        stream = new PriceStream(kit.system(), settings, new OandaClient(kit.system(), settings));
        simulator.oanda().quote("EUR_USD", "1.1", "1.1002");
        subscribe("EUR_USD");
        awaitLast("1.1 tradeable");
        return simulator.oanda();
    }

    private void subscribe(String instrument) {
        stream.quotes(Set.of(instrument), errors::add)
                .via(subscriptions.flow())
                .mapConcat(quotes -> quotes)
                .runForeach(
                        quote -> seen.add(
                                Nanos.toDecimal(quote.bidNanos()) + (quote.tradeable() ? " tradeable" : " stale")),
                        kit.system());
    }

    private void awaitLast(String price) {
        await().atMost(PATIENCE).until(() -> !seen.isEmpty() && seen.getLast().equals(price));
    }

    @AfterEach
    void theLastToLeaveClosesTheStream() {
        subscriptions.shutdown();
        await().atMost(PATIENCE).until(() -> simulator.oanda().priceStreams().isEmpty());
    }

    @Test
    void aDroppedStreamMakesPricesStaleUntilItIsBack() {
        open("").dropStreams();
        await().atMost(PATIENCE).until(() -> seen.size() == 3);
        assertThat(seen).containsExactly("1.1 tradeable", "1.1 stale", "1.1 tradeable");
    }

    @Test
    void heartbeatsDoNotKeepAPriceFreshAndNeitherDoesItsRepeat() {
        OandaVenue oanda = open("oanda.max-price-age = 1s");
        await().atMost(PATIENCE)
                .until(() -> simulator.requests(Service.OANDA_STREAM) == 2
                        && oanda.priceStreams().size() == 1);
        oanda.quote("EUR_USD", "1.2", "1.2002");
        await().atMost(PATIENCE).until(() -> seen.contains("1.2 tradeable"));
        assertThat(seen).startsWith("1.1 tradeable", "1.1 stale", "1.2 tradeable");
        assertThat(errors.getFirst()).contains("heartbeats, and no prices");
    }

    @Test
    void anUnknownInstrumentDoesNotStopTheOthers() {
        OandaVenue oanda = open("");
        subscribe("EUR_XXX");
        await().atMost(PATIENCE).until(() -> errors.contains("OANDA does not offer EUR_XXX to this account"));
        oanda.quote("EUR_USD", "1.2", "1.2002");
        awaitLast("1.2 tradeable");
    }
}
