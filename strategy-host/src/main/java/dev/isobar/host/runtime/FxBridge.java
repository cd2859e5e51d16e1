package dev.isobar.host.runtime;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.core.Micros;
import dev.isobar.core.Side;
import dev.isobar.core.Text;
import dev.isobar.core.account.FinancingRates;
import dev.isobar.core.account.Hedging;
import dev.isobar.core.market.Candle;
import dev.isobar.core.market.CandleQuery;
import dev.isobar.core.market.Granularity;
import dev.isobar.core.market.Instruments;
import dev.isobar.core.market.Nanos;
import dev.isobar.core.market.Quote;
import dev.isobar.core.order.Exits;
import dev.isobar.core.order.FxOrder;
import dev.isobar.core.strategy.FxCall;
import dev.isobar.core.strategy.FxOps;
import dev.isobar.core.strategy.Manifest;
import dev.isobar.core.strategy.StrategyCrash;
import dev.isobar.host.compile.HostJson;
import dev.isobar.host.sandbox.SharedNumbers;
import java.math.BigDecimal;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.graalvm.polyglot.HostAccess.Export;
import org.graalvm.polyglot.Value;

/** What broker.js may ask of the host. The script checks its arguments to give good errors; this checks them to be safe. */
public final class FxBridge {
    private static final int MAX_SIGNAL_CHARS = 4_096;
    private static final int MAX_PENDING_CALLS = 2_000;
    private static final int MAX_REUSED_NUMBERS = 32;

    private final ScriptRuntime runtime;
    private final List<String> instruments = new ArrayList<>();
    private final Map<String, Integer> numbers = new HashMap<>();
    private final Map<Integer, SharedNumbers> reused = new HashMap<>(0);
    private final Value noRows;
    private boolean introduced;

    FxBridge(ScriptRuntime runtime) {
        this.runtime = runtime;
        this.noRows = runtime.sandbox().numbers(0).array();
    }

    /** Instruments cross to the script as numbers, so that a tick copies no text. */
    int numberOf(String instrument) {
        Integer known = numbers.get(instrument);
        if (known != null) {
            return known;
        }
        numbers.put(instrument, instruments.size());
        instruments.add(instrument);
        return instruments.size() - 1;
    }

    @Export
    public String instrument(int number) {
        return guard(_ -> instruments.get(number));
    }

    /** Returns the instruments that will tick, as JSON. */
    @Export
    public String introduce(String instrumentsJson, String hedging) {
        return guard(fx -> {
            require(!introduced, "The manifest is declared once");
            introduced = true;
            List<String> named = runtime.parse(instrumentsJson)
                    .valueStream()
                    .map(name -> checked(name.asText()))
                    .distinct()
                    .toList();
            List<String> ticking = fx.introduce(named, constant(Hedging.class, hedging));
            runtime.ops().declare(Manifest.ofPrices(ticking));
            return HostJson.write(ticking);
        });
    }

    @Export
    public String mode() {
        return guard(fx -> fx.isBacktest() ? "backtest" : fx.isLive() ? "oanda" : "paper");
    }

    @Export
    public String currency() {
        return guard(FxOps::currency);
    }

    /** Cash, equity, whether it hedges, and the financing so far. */
    @Export
    public Value account() {
        return table(
                List.of(runtime.ops().fx()),
                4,
                (fx, row) -> row.put(Units.whole(fx.cashMicros()))
                        .put(Units.whole(fx.equityMicros()))
                        .put(fx.isHedging() ? 1 : 0)
                        .put(Units.whole(fx.financingMicros())));
    }

    /** For each: the instrument, the signed units, the average price and the open profit. */
    @Export
    public Value positions() {
        return table(
                guard(FxOps::positions),
                4,
                (held, row) -> row.put(numberOf(held.instrument()))
                        .put((held.side() == Side.BUY ? 1 : -1) * held.qty().doubleValue())
                        .put(Nanos.toDouble(held.averagePriceNanos()))
                        .put(Units.whole(held.unrealizedMicros())));
    }

    /** The time, the bid and the ask; or nothing. */
    @Export
    public Value quote(String instrument) {
        Quote known = runtime.ops().fx().quote(instrument);
        return table(
                known == null ? List.<Quote>of() : List.of(known),
                3,
                (quote, row) -> row.put((double) quote.timeMs())
                        .put(Nanos.toDouble(quote.bidNanos()))
                        .put(Nanos.toDouble(quote.askNanos())));
    }

    /** In a backtest, six numbers for each candle. Elsewhere, the id of the reply to come. */
    @Export
    public Object candles(String instrument, String granularity, int count, double fromMs, double toMs) {
        CandleQuery query = guard(_ -> new CandleQuery(
                checked(instrument),
                constant(Granularity.class, granularity),
                Math.clamp(count, 1, CandleQuery.MAX_COUNT),
                (long) fromMs,
                (long) toMs));
        List<Candle> candles =
                guard(fx -> Optional.ofNullable(fx.candles(query))).orElse(null);
        if (candles == null) {
            return ask(() -> new FxCall.Candles(query));
        }
        return table(
                candles,
                6,
                (candle, row) -> row.put((double) candle.startMs())
                        .put(Nanos.toDouble(candle.openNanos()))
                        .put(Nanos.toDouble(candle.highNanos()))
                        .put(Nanos.toDouble(candle.lowNanos()))
                        .put(Nanos.toDouble(candle.closeNanos()))
                        .put(candle.volume()));
    }

    /** A {@code Float64Array} with a row for each item. The script must read it at once, since a small one is used again. */
    private <T> Value table(List<T> items, int width, BiConsumer<T, DoubleBuffer> writeRow) {
        if (items.isEmpty()) {
            return noRows;
        }
        int size = width * items.size();
        SharedNumbers table = size <= MAX_REUSED_NUMBERS
                ? reused.computeIfAbsent(size, runtime.sandbox()::numbers)
                : runtime.sandbox().numbers(size);
        table.numbers().clear();
        items.forEach(item -> writeRow.accept(item, table.numbers()));
        return table.array();
    }

    @Export
    public String granularitiesJson() {
        return HostJson.write(Granularity.values());
    }

    @Export
    public String openOrdersJson() {
        return guard(fx -> HostJson.write(fx.openOrders()));
    }

    @Export
    public String tradesJson() {
        return guard(fx -> HostJson.write(fx.recentTrades()));
    }

    @Export
    public boolean isBackfilling() {
        return runtime.ops().backfilling();
    }

    /** Zero stands for a price or an exit that is not given. */
    @Export
    public double submit(
            String instrument,
            String side,
            String type,
            double units,
            double price,
            boolean reduceOnly,
            double stopLoss,
            double takeProfit,
            double trailingStop) {
        return ask(() -> {
            require(units > 0 && units <= FxOrder.MAX_UNITS, "The units are out of range");
            FxOrder.Type kind = constant(FxOrder.Type.class, type);
            long priceNanos = kind == FxOrder.Type.MARKET ? 0 : nanos(checked(instrument), price);
            require(kind == FxOrder.Type.MARKET || priceNanos > 0, "The price is out of range");
            Side direction = constant(Side.class, side);
            BigDecimal qty = qtyOf(checked(instrument), direction, units);
            require(qty.signum() > 0, "The units are out of range");
            Exits exits = new Exits(
                    nanos(instrument, stopLoss), nanos(instrument, takeProfit), nanos(instrument, trailingStop));
            boolean hasExits = !exits.equals(new Exits(0, 0, 0));
            require(!(hasExits && reduceOnly), "A reduce-only order can have no exits");
            return new FxCall.Submit(new FxOrder.Terms(
                    instrument, direction, kind, qty, priceNanos, reduceOnly, hasExits ? exits : null, null));
        });
    }

    /** Rounded to the step in which the instrument is quoted, but never down to zero. */
    private static long nanos(String instrument, double price) {
        require(price >= 0 && price <= Nanos.toDouble(Nanos.MAX), "The price is out of range");
        long pointNanos = Instruments.pointNanos(instrument);
        return price == 0 ? 0 : Math.max(1, Math.round(price * Nanos.ONE / (double) pointNanos)) * pointNanos;
    }

    /** A fraction is dropped, unless the order is against a position with the same fraction. */
    private BigDecimal qtyOf(String instrument, Side side, double units) {
        long fractionMicros = Math.round(units % 1 * Micros.ONE);
        boolean kept = fractionMicros > 0
                && runtime.ops().fx().positions().stream()
                        .anyMatch(held -> held.instrument().equals(instrument)
                                && held.side() != side
                                && Micros.of(held.qty()) % Micros.ONE == fractionMicros);
        return Micros.toDecimal(Micros.of((long) units) + (kept ? fractionMicros : 0));
    }

    @Export
    public double close(String instrument) {
        return ask(() -> new FxCall.Close(checked(instrument)));
    }

    @Export
    public double cancel(String orderId) {
        return ask(() -> new FxCall.Cancel(Text.wellFormed(Text.cut(orderId, 40))));
    }

    @Export
    public double awaitQuote(String instrument) {
        return ask(() -> new FxCall.Price(checked(instrument)));
    }

    @Export
    public void watch(String instrument) {
        act(fx -> fx.watch(checked(instrument)));
    }

    @Export
    public void signal(boolean entry, String json) {
        act(fx -> {
            require(
                    json.length() <= MAX_SIGNAL_CHARS,
                    "A signal may have at most " + MAX_SIGNAL_CHARS + " characters of JSON");
            String canonical = runtime.parse(json).toString();
            if (entry) {
                fx.setEntrySignal(canonical);
            } else {
                fx.setExitSignal(canonical);
            }
        });
    }

    @Export
    public void setFinancing(String json) {
        act(fx -> fx.setFinancing(runtime.parse(json)
                .propertyStream()
                .limit(MAX_PENDING_CALLS)
                .collect(Collectors.toUnmodifiableMap(
                        entry -> checked(entry.getKey()),
                        entry -> new FinancingRates(
                                rate(entry.getValue().path("longRate")),
                                rate(entry.getValue().path("shortRate")))))));
    }

    private static BigDecimal rate(JsonNode rate) {
        require(
                rate.isNumber() && Math.abs(rate.doubleValue()) <= 1,
                "A financing rate is a yearly fraction from -1 to 1, such as -0.02");
        return BigDecimal.valueOf(rate.doubleValue());
    }

    private double ask(Supplier<FxCall> call) {
        FxCall checked = guard(_ -> {
            String refusal = runtime.bridge().actionRefusal();
            require(refusal == null, String.valueOf(refusal));
            require(
                    runtime.bridge().pendingRequests() < MAX_PENDING_CALLS,
                    "More than " + MAX_PENDING_CALLS + " broker calls are unanswered");
            return call.get();
        });
        runtime.bridge().countIntent();
        return (double) runtime.bridge().request(ops -> ops.ask(checked));
    }

    /** Does nothing for {@code getState} or {@code checkpoint}, which may only read. */
    private void act(Consumer<FxOps> action) {
        if (runtime.bridge().actionRefusal() == null) {
            guard(fx -> {
                action.accept(fx);
                return fx;
            });
        }
    }

    private <T> T guard(Function<FxOps, T> hostCode) {
        return runtime.sandbox().guard(() -> hostCode.apply(runtime.ops().fx()));
    }

    private static String checked(String instrument) {
        require(Instruments.isName(instrument), "An instrument is named like EUR_USD");
        return instrument;
    }

    private static <E extends Enum<E>> E constant(Class<E> type, String name) {
        return Stream.of(type.getEnumConstants())
                .filter(known -> known.name().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new StrategyCrash("The " + type.getSimpleName() + " is not known"));
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new StrategyCrash(otherwise);
        }
    }
}
