package dev.isobar.host.runtime;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.core.BadInputException;
import dev.isobar.core.order.Fill;
import dev.isobar.core.order.Order;
import dev.isobar.core.strategy.Callback;
import dev.isobar.core.strategy.EventView;
import dev.isobar.core.strategy.LogLevel;
import dev.isobar.core.strategy.PredictionOps;
import dev.isobar.core.strategy.Recovery;
import dev.isobar.core.strategy.Signal;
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
            "onEventAdded",
            "onEventSettled",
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
    private static final int EVENT = 7;
    private static final int MARKET_COUNT = 8;
    private static final int EVENT_SLOT = 9;

    private final ScriptRuntime runtime;
    private final ConfigField.Group configGroup;
    private final EventMirrors events;
    private final PredictionBridge bridge;
    private final DoubleBuffer account;
    private final Set<String> exported = new HashSet<>();
    private final StrategyMeta meta;
    private final Value adapter;
    private final Runnable bookTick;

    private boolean initialising;
    private @Nullable WeatherParams weatherParams;

    FunctionStyle(ScriptRuntime runtime, String id, JsonNode metaJson, ConfigField.Group configGroup, long nowMs) {
        this.runtime = runtime;

        this.configGroup = configGroup;
        this.events = new EventMirrors(runtime.ops());
        this.bridge = new PredictionBridge(runtime, events, () -> initialising);
        findCallbacks();
        boolean checkpoints = exported.contains("checkpoint") && exported.contains("restore");
        StrategyMeta named =
                StrategyMeta.read(id, metaJson, checkpoints ? new Recovery.Checkpoint() : new Recovery.Clean());
        this.meta = exported.contains("onEventAdded") ? named.ofPortfolio() : named;
        switch (meta.recovery()) {
            case Recovery.Checkpoint _ -> require("checkpoint recovery", "checkpoint", "restore");
            case Recovery.Custom _ -> require("custom recovery", "recover");
            case Recovery.Clean _, Recovery.Backfill _ -> {}
        }
        SharedNumbers shared = runtime.sandbox().numbers(10);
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
        // A strategy of release 0.1.0 may export anything under this name.
        if (exports.hasMember("onSignal") && exports.getMember("onSignal").canExecute()) {
            exported.add("onSignal");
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
        events.refresh();
    }

    @Override
    public boolean hearsOfSettlement() {
        return exported.contains("onEventSettled");
    }

    @Override
    public boolean hearsSignals() {
        return exported.contains("onSignal");
    }

    @Override
    public void call(Callback callback, long nowMs) {
        initialising = callback instanceof Callback.Init;
        if (initialising) {
            warnOfUnusedExport();
            events.turnTo(soleEvent());
        } else if (isHeard(callback)) {
            events.turnTo(callback instanceof Callback.Signalled ? events.oldestOpen() : callback.event());
        }
        events.refresh();
        switch (callback) {
            case Callback.BookTick(String _, int marketIndex) -> {
                publishAccount();
                account.put(MARKET_INDEX, marketIndex);
                runtime.call("onTick", false, nowMs, bookTick);
            }
            case Callback.WeatherTick(String _, Weather weather) -> {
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
            case Callback.MarketsReady(String slug) -> introduce(slug, nowMs);
            case Callback.EventAdded(String slug) -> introduce(slug, nowMs);
            case Callback.EventSettled(String slug) -> {
                events.remove(slug);
                call("onEventSettled", nowMs, "");
            }
            case Callback.Restore(String checkpointJson) -> send("restore", nowMs, () -> checkpointJson);
            case Callback.Recover() ->
                send(
                        "recover",
                        nowMs,
                        () -> PredictionValues.list(
                                runtime.ops().predictions().positions(), PredictionValues::position));
            case Callback.Filled(Fill fill) -> send("onFill", nowMs, () -> inEvent(PredictionValues.fill(fill)));
            case Callback.OrderUpdated(Order order) ->
                send("onOrderUpdate", nowMs, () -> inEvent(PredictionValues.order(order)));
            case Callback.Signalled(Signal signal) -> send("onSignal", nowMs, () -> SignalJson.of(signal));
            case Callback.Shutdown() ->
                runtime.call(
                        "onShutdown",
                        false,
                        nowMs,
                        () -> adapter.getMember("onShutdown").executeVoid());
            case Callback.AccountReady _, Callback.PriceTick _, Callback.FxFilled _ ->
                throw new IllegalArgumentException("A function-style strategy has no currency prices");
        }
    }

    private void warnOfUnusedExport() {
        if (meta.portfolio() && exported.contains("onMarketsReady")) {
            runtime.ops()
                    .log(
                            LogLevel.WARN,
                            "onMarketsReady is never called, since onEventAdded takes its place. Read ctx.event.markets there");
        }
    }

    /** A callback that the script is not given must not change the event that its timers see. */
    private boolean isHeard(Callback callback) {
        return switch (callback) {
            case Callback.Filled _ -> exported.contains("onFill");
            case Callback.OrderUpdated _ -> exported.contains("onOrderUpdate");
            case Callback.Signalled _ -> hearsSignals();
            default -> true;
        };
    }

    /** Null in a portfolio session. */
    private @Nullable String soleEvent() {
        EventView sole = runtime.ops().predictions().soleEvent();
        if (sole == null && !meta.portfolio()) {
            throw new BadInputException("This session follows many events, so its strategy must export onEventAdded");
        }
        return sole == null ? null : sole.event().slug();
    }

    private void introduce(String slug, long nowMs) {
        events.add(slug);
        if (meta.portfolio()) {
            call("onEventAdded", nowMs, "");
        } else {
            call("onMarketsReady", nowMs, PredictionValues.markets(requireNonNull(events.current()).view));
        }
    }

    /** Release 0.1.0 stored its notices without their event. */
    private String inEvent(ObjectNode notice) {
        EventMirror current = events.current();
        return (notice.hasNonNull("event") || current == null ? notice : notice.put("event", current.slug)).toString();
    }

    private void send(String name, long nowMs, Supplier<String> json) {
        if (exported.contains(name)) {
            call(name, nowMs, json.get());
        }
    }

    private void call(String name, long nowMs, String json) {
        publishAccount();
        runtime.call(name, initialising, nowMs, () -> adapter.getMember(name).executeVoid(json));
    }

    private void publishAccount() {
        PredictionOps ops = runtime.ops().predictions();
        account.put(CASH, Units.whole(ops.cashMicros()));
        account.put(AVAILABLE_CASH, Units.whole(ops.availableCashMicros()));
        account.put(EQUITY, Units.whole(ops.equityMicros()));
        account.put(BACKFILLING, runtime.ops().backfilling() ? 1 : 0);
        EventMirror event = events.current();
        if (event != null) {
            account.put(EVENT, event.handle);
            account.put(EVENT_SLOT, event.slot);
            account.put(MARKET_COUNT, event.marketCount);
            account.put(POSITIONS_VERSION, event.positionsVersion());
            account.put(ORDERS_VERSION, event.ordersVersion());
        }
    }

    @Override
    public WeatherParams weatherParams() {
        if (weatherParams == null) {
            String json = runtime.bridge().takeDelivered();
            if (json == null) {
                return WeatherParams.DEFAULTS;
            }
            weatherParams = InitResult.weatherParams(runtime.parse(json), bridge.hasWeather(), runtime.ops());
        }
        return weatherParams;
    }

    @Override
    public @Nullable String observe(String name, long nowMs) {
        return exported.contains(name) ? runtime.observe(adapter, name, nowMs) : null;
    }
}
