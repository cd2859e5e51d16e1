package dev.isobar.core.session;

import dev.isobar.core.strategy.Strategy;

/**
 * A strategy's code with its config.
 *
 * @param codeId what the caller knows the code by
 */
public record Program(String codeId, String configJson, Strategy.Loader loader) {}
