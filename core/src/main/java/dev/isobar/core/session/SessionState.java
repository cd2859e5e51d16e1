package dev.isobar.core.session;

import dev.isobar.core.risk.Risk;
import dev.isobar.core.strategy.Callback;
import java.util.List;

/**
 * A session between two steps. Its parts always describe the same step: the checkpoint has seen every order and fill in
 * the desk's state, and every signal, except those still {@code undelivered} or {@code unsaved}.
 */
public record SessionState(
        long nowMs,
        Lifecycle lifecycle,
        StrategySnapshot memory,
        List<Callback> undelivered,
        Risk.State risk,
        Desk.State desk,
        long requestCount,
        UnsavedOrders.State unsaved,
        RandomStreams.State random) {}
