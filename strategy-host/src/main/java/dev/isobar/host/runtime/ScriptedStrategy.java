package dev.isobar.host.runtime;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.core.BadInputException;
import dev.isobar.core.strategy.Callback;
import dev.isobar.core.strategy.Recovery;
import dev.isobar.core.strategy.Reply;
import dev.isobar.core.strategy.Strategy;
import dev.isobar.core.strategy.StrategyOps;
import dev.isobar.core.weather.WeatherParams;
import dev.isobar.host.meta.ConfigField;
import dev.isobar.host.meta.StrategyMeta;
import dev.isobar.host.net.FetchPolicy;
import dev.isobar.host.sandbox.Sandbox;
import org.jspecify.annotations.Nullable;

/** The strategy port over one sandbox. */
public final class ScriptedStrategy implements Strategy {
    /** What differs between two loads of the same code. */
    public record Setup(String id, long seed, ConfigField.Group configGroup, FetchPolicy fetchPolicy) {}

    private final Sandbox sandbox;
    private final Kernel kernel;
    private final Style style;

    private ScriptedStrategy(Sandbox sandbox, Kernel kernel, Style style) {
        this.sandbox = sandbox;
        this.kernel = kernel;
        this.style = style;
    }

    /** Runs the strategy's top level. The sandbox is closed if that fails. */
    public static ScriptedStrategy load(Sandbox sandbox, Setup setup, StrategyOps ops, long nowMs) {
        try {
            Kernel kernel = new Kernel(sandbox, ops, setup.fetchPolicy(), setup.seed());
            JsonNode meta = kernel.load(nowMs);
            Style style = styleOf(kernel, setup, meta, nowMs);
            kernel.announceLoad(nowMs);
            return new ScriptedStrategy(sandbox, kernel, style);
        } catch (BadInputException e) {
            throw sandbox.crash(String.valueOf(e.getMessage()));
        } catch (RuntimeException e) {
            sandbox.close();
            throw e;
        }
    }

    private static Style styleOf(Kernel kernel, Setup setup, JsonNode meta, long nowMs) {
        return ClassStyle.fits(kernel.exports())
                ? new ClassStyle(kernel, setup.id(), meta, setup.configGroup(), nowMs)
                : new FunctionStyle(kernel, setup.id(), meta, setup.configGroup(), nowMs);
    }

    public StrategyMeta meta() {
        return style.meta();
    }

    @Override
    public Recovery recovery() {
        return style.meta().recovery();
    }

    @Override
    public void call(Callback callback, long nowMs) {
        style.refresh();
        try {
            style.call(callback, nowMs);
        } catch (BadInputException e) {
            throw sandbox.crash(String.valueOf(e.getMessage()));
        }
    }

    @Override
    public boolean isWaiting() {
        return kernel.isWaiting();
    }

    @Override
    public boolean wasAsync() {
        return kernel.wasAsync();
    }

    @Override
    public void resume(Reply reply, long nowMs) {
        style.refresh();
        kernel.resume(reply, nowMs);
    }

    @Override
    public long nextTimerMs() {
        return kernel.nextTimerMs();
    }

    @Override
    public void fireTimer(long nowMs) {
        style.refresh();
        kernel.fireTimer(nowMs);
    }

    @Override
    public boolean isInTimer() {
        return kernel.isInTimer();
    }

    @Override
    public long oldestUnfinishedTimerMs(long nowMs) {
        return kernel.oldestUnfinishedTimerMs(nowMs);
    }

    @Override
    public void clockSetBack(long nowMs) {
        kernel.clockSetBack(nowMs);
    }

    @Override
    public WeatherParams weatherParams() {
        try {
            return style.weatherParams();
        } catch (BadInputException e) {
            throw sandbox.crash(String.valueOf(e.getMessage()));
        }
    }

    @Override
    public @Nullable String stateJson(long nowMs) {
        style.refresh();
        return style.observe("getState", nowMs);
    }

    @Override
    public @Nullable String checkpointJson(long nowMs) {
        style.refresh();
        return style.observe("checkpoint", nowMs);
    }

    @Override
    public @Nullable String storageJson() {
        return kernel.bridge().storageJson();
    }

    @Override
    public long cpuNanos() {
        return sandbox.cpuNanos();
    }

    @Override
    public void close() {
        sandbox.close();
    }
}
