package dev.isobar.host.runtime;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.core.BadInputException;
import dev.isobar.core.account.Position;
import dev.isobar.core.market.Event;
import dev.isobar.core.order.Fill;
import dev.isobar.core.order.Order;
import dev.isobar.core.strategy.Callback;
import dev.isobar.core.strategy.PredictionOps;
import dev.isobar.core.strategy.Recovery;
import dev.isobar.core.weather.Weather;
import dev.isobar.core.weather.WeatherParams;
import dev.isobar.host.meta.ConfigField;
import dev.isobar.host.meta.StrategyMeta;
import dev.isobar.host.sandbox.SharedNumbers;
import java.nio.DoubleBuffer;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.graalvm.polyglot.Value;
import org.jspecify.annotations.Nullable;

/** A strategy that exports {@code onInit}, {@code onTick} and the like. The other half is function-style.js. */
final class FunctionStyle implements Style {
    private static final List<String> CALLBACKS = List.of(
            "onInit",
            "onMarketsReady",
            "onTick",
            "onFill",
            "onOrderUpdate",
            "onShutdown",
            "getState",
            "checkpoint",
            "restore",
            "recover");

    private static final int MARKET_INDEX = 0;
    private static final int CASH = 1;
    private static final int AVAILABLE_CASH = 2;
    private static final int EQUITY = 3;
    private static final int BACKFILLING = 4;
    private static final int POSITIONS_VERSION = 5;
    private static final int ORDERS_VERSION = 6;

    private final ScriptRuntime runtime;
    private final ConfigField.Group configGroup;
    private final PredictionBridge bridge;
    private final DoubleBuffer account;
    private final Set<String> exported = new HashSet<>();
    private final StrategyMeta meta;
    private final Value adapter;
    private final Runnable bookTick;
    private List<Position> shownPositions = List.of();
    private List<Order> shownOrders = List.of();
    private boolean initialising;
    private @Nullable WeatherParams weatherParams;

    FunctionStyle(ScriptRuntime runtime, String id, JsonNode metaJson, ConfigField.Group configGroup, long nowMs) {
        this.runtime = runtime;

        this.configGroup = configGroup;
        this.bridge = new PredictionBridge(runtime, () -> initialising);
        findCallbacks();
        boolean checkpoints = exported.contains("checkpoint") && exported.contains("restore");
        this.meta = StrategyMeta.read(id, metaJson, checkpoints ? new Recovery.Checkpoint() : new Recovery.Clean());
        switch (meta.recovery()) {
            case Recovery.Checkpoint _ -> require("checkpoint recovery", "checkpoint", "restore");
            case Recovery.Custom _ -> require("custom recovery", "recover");
            case Recovery.Clean _, Recovery.Backfill _ -> {}
        }
        SharedNumbers shared = runtime.sandbox().numbers(7);
        this.account = shared.numbers();
        this.adapter = runtime.install(nowMs, "runtime/function-style", bridge, shared.array(), runtime.exports());
        Value tick = adapter.getMember("bookTick");
        this.bookTick = tick::executeVoid;
    }

    private void findCallbacks() {
        Value exports = runtime.exports();
        for (String name : CALLBACKS) {
            if (exports.hasMember(name)) {
                if (!exports.getMember(name).canExecute()) {
                    throw new BadInputException("The export " + name + " is not a function");
                }
                exported.add(name);
            }
        }
        require("every strategy", "onInit", "onTick");
    }

    private void require(String by, String... names) {
        List<String> missing =
                Stream.of(names).filter(name -> !exported.contains(name)).toList();
        if (!missing.isEmpty()) {
            throw new BadInputException("Missing export %s, which %s needs. Add \"export function %s\""
                    .formatted(String.join(" and ", missing), by, missing.getFirst()));
        }
    }

    @Override
    public StrategyMeta meta() {
        return meta;
    }

    @Override
    public void refresh() {
        bridge.refreshBooks();
    }

    @Override
    public void call(Callback callback, long nowMs) {
        initialising = callback instanceof Callback.Init;
        switch (callback) {
            case Callback.BookTick(int marketIndex) -> {
                publishAccount();
                account.put(MARKET_INDEX, marketIndex);
                runtime.call("onTick", false, nowMs, bookTick);
            }
            case Callback.WeatherTick(Weather weather) -> {
                publishAccount();
                runtime.call(
                        "onTick",
                        false,
                        nowMs,
                        () -> adapter.invokeMember(
                                "weatherTick",
                                PredictionValues.weatherNames(weather),
                                PredictionValues.weatherNumbers(weather, runtime.sandbox())));
            }
            case Callback.Init(String configJson) ->
                send("onInit", nowMs, () -> meta.configure(configJson, configGroup));
            case Callback.MarketsReady(Event event) ->
                send("onMarketsReady", nowMs, () -> PredictionValues.markets(event));
            case Callback.Restore(String checkpointJson) -> send("restore", nowMs, () -> checkpointJson);
            case Callback.Recover() -> send("recover", nowMs, () -> "");
            case Callback.Filled(Fill fill) ->
                send("onFill", nowMs, () -> PredictionValues.fill(fill).toString());
            case Callback.OrderUpdated(Order order) ->
                send("onOrderUpdate", nowMs, () -> PredictionValues.order(order).toString());
            case Callback.Shutdown() ->
                runtime.call(
                        "onShutdown",
                        false,
                        nowMs,
                        () -> adapter.getMember("onShutdown").executeVoid());
            case Callback.AccountReady _, Callback.PriceTick _ ->
                throw new IllegalArgumentException("A function-style strategy has no currency prices");
        }
    }

    private void send(String name, long nowMs, Supplier<String> json) {
        if (exported.contains(name)) {
            String argument = json.get();
            publishAccount();
            runtime.call(
                    name, initialising, nowMs, () -> adapter.getMember(name).executeVoid(argument));
        }
    }

    @SuppressWarnings("ReferenceEquality") // PredictionOps gives the same instance until a list changes.
    private void publishAccount() {
        PredictionOps ops = runtime.ops().predictions();
        account.put(CASH, Units.whole(ops.cashMicros()));
        account.put(AVAILABLE_CASH, Units.whole(ops.availableCashMicros()));
        account.put(EQUITY, Units.whole(ops.equityMicros()));
        account.put(BACKFILLING, runtime.ops().backfilling() ? 1 : 0);
        if (ops.positions() != shownPositions) {
            shownPositions = ops.positions();
            account.put(POSITIONS_VERSION, account.get(POSITIONS_VERSION) + 1);
        }
        if (ops.openOrders() != shownOrders) {
            shownOrders = ops.openOrders();
            account.put(ORDERS_VERSION, account.get(ORDERS_VERSION) + 1);
        }
    }

    @Override
    public WeatherParams weatherParams() {
        if (weatherParams == null) {
            String json = runtime.bridge().takeDelivered();
            if (json == null) {
                return WeatherParams.DEFAULTS;
            }
            JsonNode returned = runtime.parse(json);
            weatherParams = new WeatherParams(
                    parameter(returned, "ensembleIqrThreshold", Double.POSITIVE_INFINITY),
                    parameter(returned, "ensembleBimodalityPenalty", 1),
                    returned.path("stationBias").asBoolean());
        }
        return weatherParams;
    }

    private static @Nullable Double parameter(JsonNode returned, String name, double max) {
        if (!returned.hasNonNull(name)) {
            return null;
        }
        JsonNode value = returned.path(name);
        if (!value.isNumber() || value.doubleValue() < 0 || value.doubleValue() > max) {
            throw new BadInputException("onInit returned %s = %s, but it must be a number from 0 %s"
                    .formatted(name, value, max == 1 ? "to 1" : "up"));
        }
        return value.doubleValue();
    }

    @Override
    public @Nullable String observe(String name, long nowMs) {
        return exported.contains(name) ? runtime.observe(adapter, name, nowMs) : null;
    }
}
