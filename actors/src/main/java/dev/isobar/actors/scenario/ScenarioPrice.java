package dev.isobar.actors.scenario;

import dev.isobar.core.market.Instruments;
import dev.isobar.core.market.Nanos;
import dev.isobar.core.market.Quote;
import java.math.BigDecimal;

/** An instrument's best prices, for {@link Scenario#prices}. */
public record ScenarioPrice(String instrument, double bid, double ask) {
    public ScenarioPrice {
        requireInstrument(instrument);
        if (nanos("bid", bid) > nanos("ask", ask)) {
            throw new IllegalArgumentException("The bid " + bid + " is above the ask " + ask);
        }
    }

    Quote at(long timeMs) {
        return new Quote(instrument, timeMs, nanos("bid", bid), nanos("ask", ask), true);
    }

    static String requireInstrument(String name) {
        if (!Instruments.isName(name)) {
            throw new IllegalArgumentException("\"" + name + "\" is not an instrument. Write it as in EUR_USD");
        }
        return name;
    }

    static long nanos(String name, double price) {
        if (!(price >= Nanos.toDouble(1) && price <= Nanos.toDouble(Nanos.MAX))) {
            throw new IllegalArgumentException("The " + name + " must be above 0 and at most "
                    + Nanos.toDecimal(Nanos.MAX).toPlainString() + ", and is " + price);
        }
        return Nanos.of(BigDecimal.valueOf(price));
    }
}
