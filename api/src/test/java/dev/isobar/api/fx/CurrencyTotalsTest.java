package dev.isobar.api.fx;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import org.junit.jupiter.api.Test;

class CurrencyTotalsTest extends FxServer {
    private void buy(String instrument, String currency) {
        String config = "{'instruments': ['%s'], 'ticks': [[['buy', 1000, '%s']]]}".formatted(instrument, instrument);
        post("puppet", "paper", ", 'cash': 1000000, 'currency': '" + currency + "', 'config': " + config)
                .expect(201);
        api().awaitSession(id, session -> !session.get("positions").isEmpty());
        api().post("sessions/" + id + "/stop", null).expect(200);
    }

    @Test
    void yenAreNotAddedToDollars() {
        quote("USD_JPY", "150", "150.02");
        buy("EUR_USD", "USD");
        buy("USD_JPY", "JPY");

        JsonNode overview = api().get("overview").expect(200);

        assertThat(overview.get("pnl")).hasToString("-0.2");
        assertThat(overview.get("pnlByCurrency")).hasToString("{\"JPY\":-20,\"USD\":-0.2}");
        assertThat(overview.at("/byStatus/stopped").asInt()).isEqualTo(2);
    }
}
