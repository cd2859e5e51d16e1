package dev.isobar.host.runtime;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.core.BadInputException;
import dev.isobar.core.Side;
import dev.isobar.core.Text;
import dev.isobar.core.order.Intent;
import dev.isobar.core.order.Outcome;
import dev.isobar.core.order.TimeInForce;
import dev.isobar.core.strategy.Manifest;
import dev.isobar.core.strategy.StrategyOps;
import dev.isobar.host.compile.HostJson;
import dev.isobar.host.sandbox.Sandbox;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.function.BooleanSupplier;
import org.graalvm.polyglot.HostAccess.Export;
import org.graalvm.polyglot.Value;
import org.jspecify.annotations.Nullable;

/** What the scripts of a function-style strategy may ask of the host. */
public final class PredictionBridge {
    private static final int MAX_TEXT_CHARS = 500;

    private final Sandbox sandbox;
    private final Bridge bridge;
    private final StrategyOps ops;
    private final BooleanSupplier initialising;
    private @Nullable BookBuffer books;

    PredictionBridge(ScriptRuntime runtime, BooleanSupplier initialising) {
        this.sandbox = runtime.sandbox();
        this.bridge = runtime.bridge();
        this.ops = runtime.ops();
        this.initialising = initialising;
    }

    void refreshBooks() {
        if (books != null) {
            books.refresh(ops.predictions());
        }
    }

    @Export
    public @Nullable String declare(String manifestJson) {
        if (!initialising.getAsBoolean()) {
            return "ops.declareManifest may be called only in onInit";
        }
        Manifest manifest;
        try {
            manifest = Manifests.read(HostJson.read(manifestJson, JsonNode.class));
        } catch (BadInputException | UncheckedIOException e) {
            return e.getMessage();
        }
        sandbox.guard(() -> {
            ops.declare(manifest);
            bridge.network().hold(manifest.netHosts());
            if (!manifest.book()) {
                books = null;
            } else if (books == null) {
                books = new BookBuffer(ops.predictions().marketCount(), sandbox);
            }
            refreshBooks();
            return manifest;
        });
        return null;
    }

    @Export
    public @Nullable Value bookBuffer() {
        return books == null ? null : books.array();
    }

    @Export
    public Value levels(int marketIndex, boolean bids) {
        return PredictionValues.levels(
                ops.predictions().book(marketIndex).ladder(bids ? Side.BUY : Side.SELL), sandbox);
    }

    @Export
    public String positionsJson() {
        return sandbox.guard(() -> PredictionValues.list(ops.predictions().positions(), PredictionValues::position));
    }

    @Export
    public String openOrdersJson() {
        return sandbox.guard(() -> PredictionValues.list(ops.predictions().openOrders(), PredictionValues::order));
    }

    /** {@code expiresAtMs} is NaN for none. */
    @Export
    public String order(
            String marketId,
            String outcome,
            String side,
            double qty,
            double limitPxCents,
            String tif,
            boolean postOnly,
            double expiresAtMs,
            @Nullable String reason) {
        return submit(new Intent.Limit(
                storable(marketId),
                Outcome.valueOf(outcome),
                Side.valueOf(side.toUpperCase(Locale.ROOT)),
                BigDecimal.valueOf(qty),
                BigDecimal.valueOf(limitPxCents),
                TimeInForce.valueOf(tif),
                postOnly,
                Double.isNaN(expiresAtMs) ? null : Long.valueOf((long) expiresAtMs),
                shortened(reason)));
    }

    @Export
    public String convert(boolean mint, String marketId, double qty, @Nullable String reason) {
        return submit(
                mint
                        ? new Intent.Mint(storable(marketId), BigDecimal.valueOf(qty), shortened(reason))
                        : new Intent.Merge(storable(marketId), BigDecimal.valueOf(qty), shortened(reason)));
    }

    @Export
    public String cancel(@Nullable String orderId, @Nullable String marketId) {
        return submit(new Intent.Cancel(orderId, marketId));
    }

    private String submit(Intent intent) {
        bridge.countIntent();
        return sandbox.guard(() -> ops.predictions().submit(intent));
    }

    /** What is stored must read back the same, and PostgreSQL takes no NUL. */
    private static String storable(String text) {
        return Text.wellFormed(Text.cut(text, MAX_TEXT_CHARS)).replace('\0', '\uFFFD');
    }

    private static @Nullable String shortened(@Nullable String reason) {
        return reason == null ? null : storable(reason);
    }
}
