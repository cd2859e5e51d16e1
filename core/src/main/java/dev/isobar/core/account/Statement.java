package dev.isobar.core.account;

import dev.isobar.core.order.FxOrder;
import dev.isobar.core.order.Order;
import java.math.BigDecimal;
import java.util.List;

/** An account at one moment. */
public sealed interface Statement {
    BigDecimal cash();

    BigDecimal equity();

    record Predictions(BigDecimal cash, BigDecimal equity, List<Position> positions, List<Order> openOrders)
            implements Statement {}

    record Fx(BigDecimal cash, BigDecimal equity, String currency, List<FxPosition> positions, List<FxOrder> openOrders)
            implements Statement {}
}
