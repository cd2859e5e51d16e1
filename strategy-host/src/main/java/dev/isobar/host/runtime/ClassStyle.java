package dev.isobar.host.runtime;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.core.market.Nanos;
import dev.isobar.core.market.Quote;
import dev.isobar.core.order.FxFill;
import dev.isobar.core.strategy.Callback;
import dev.isobar.core.strategy.Recovery;
import dev.isobar.core.strategy.Signal;
import dev.isobar.core.weather.WeatherParams;
import dev.isobar.host.compile.HostJson;
import dev.isobar.host.meta.ConfigField;
import dev.isobar.host.meta.StrategyMeta;
import dev.isobar.host.sandbox.Metering;
import dev.isobar.host.sandbox.SharedNumbers;
import java.nio.DoubleBuffer;
import org.graalvm.polyglot.Value;
import org.jspecify.annotations.Nullable;

/** A strategy that exports a class named {@code …Strategy}. The other half is class-style.js. */
final class ClassStyle implements Style {
    private static final int INSTRUMENT = 0;
    private static final int TIME = 1;
    private static final int BID = 2;
    private static final int ASK = 3;
    private static final int BACKFILLING = 4;

    private final ScriptRuntime runtime;
    private final ConfigField.Group configGroup;
    private final FxBridge bridge;
    private final DoubleBuffer price;
    private final Value adapter;
    private final Runnable tick;
    private StrategyMeta meta;
    private Metering tickMetering = Metering.EXACT;
    private boolean hearsSignals;
    private boolean hearsFills;

    ClassStyle(ScriptRuntime runtime, String id, JsonNode metaJson, ConfigField.Group configGroup, long nowMs) {
        this.runtime = runtime;
        this.configGroup = configGroup;
        this.bridge = new FxBridge(runtime);
        this.meta = StrategyMeta.read(id, metaJson, new Recovery.Clean()).ofClass();

        SharedNumbers shared = runtime.sandbox().numbers(5);
        this.price = shared.numbers();
        this.adapter = runtime.install(nowMs, "runtime/class-style", bridge, shared.array(), runtime.exports());
        Value onTick = adapter.getMember("tick");
        this.tick = onTick::executeVoid;
    }

    /** Whether the exports are of this style. It goes by their names alone, since looking further could run the strategy's code. */
    static boolean fits(Value exports) {
        return !(exports.hasMember("onInit") && exports.hasMember("onTick"))
                && exports.getMemberKeys().stream()
                        .anyMatch(name -> (name.endsWith("Strategy") || name.equals("default"))
                                && exports.getMember(name).canInstantiate());
    }

    @Override
    public StrategyMeta meta() {
        return meta;
    }

    @Override
    public void refresh() {}

    @Override
    public boolean hearsSignals() {
        return hearsSignals;
    }

    @Override
    public void call(Callback callback, long nowMs) {
        switch (callback) {
            case Callback.PriceTick(Quote quote) -> {
                price.put(INSTRUMENT, bridge.numberOf(quote.instrument()));
                price.put(TIME, (double) quote.timeMs());
                price.put(BID, Nanos.toDouble(quote.bidNanos()));
                price.put(ASK, Nanos.toDouble(quote.askNanos()));
                price.put(BACKFILLING, runtime.ops().backfilling() ? 1 : 0);
                runtime.call("onTick", false, tickMetering, nowMs, tick);
            }
            case Callback.Signalled(Signal signal) -> {
                if (hearsSignals) {
                    price.put(BACKFILLING, runtime.ops().backfilling() ? 1 : 0);
                    runtime.call(
                            "onSignal", false, nowMs, () -> adapter.invokeMember("onSignal", SignalJson.of(signal)));
                }
            }
            case Callback.FxFilled(FxFill fill) -> {
                if (hearsFills) {
                    runtime.call("onFill", false, nowMs, () -> adapter.invokeMember("onFill", HostJson.write(fill)));
                }
            }
            case Callback.Init(String configJson) -> construct(meta.configure(configJson, configGroup), nowMs);
            case Callback.AccountReady() -> invoke("init", nowMs);
            case Callback.Restore(String checkpointJson) -> invoke("restore", nowMs, checkpointJson);
            case Callback.Recover() -> invoke("recover", nowMs);
            case Callback.Shutdown() -> invoke("dispose", nowMs);
            case Callback.MarketsReady _,
                    Callback.EventAdded _,
                    Callback.EventSettled _,
                    Callback.BookTick _,
                    Callback.WeatherTick _,
                    Callback.Filled _,
                    Callback.OrderUpdated _ ->
                throw new IllegalArgumentException("A class-style strategy has no brackets");
        }
    }

    private void construct(String configJson, long nowMs) {
        // Fails here, with a plain message, if the session trades something else.
        tickMetering = runtime.ops().fx().isBacktest() ? Metering.BY_BATCH : Metering.EXACT;
        runtime.call("the constructor", true, nowMs, () -> {
            adapter.invokeMember("construct", configJson);
            hearsSignals = adapter.invokeMember("has", "onSignal").asBoolean();
            hearsFills = adapter.invokeMember("has", "onFill").asBoolean();
            runtime.ops().fx().hearFills(hearsFills);
            if (meta.recovery() instanceof Recovery.Custom
                    && !adapter.invokeMember("has", "recover").asBoolean()) {
                meta = meta.with(new Recovery.Clean());
            }
        });
    }

    private void invoke(String method, long nowMs, Object... arguments) {
        runtime.call(
                method,
                !method.equals("dispose"),
                nowMs,
                () -> adapter.getMember(method).executeVoid(arguments));
    }

    @Override
    public WeatherParams weatherParams() {
        return WeatherParams.DEFAULTS;
    }

    @Override
    public @Nullable String observe(String method, long nowMs) {
        String json = runtime.observe(adapter, method, nowMs);
        return json.equals("null") ? null : json;
    }
}
