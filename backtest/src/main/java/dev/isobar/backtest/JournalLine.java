package dev.isobar.backtest;

import dev.isobar.core.account.ClosedTrade;

/** A closed trade, with the run and the market that it belongs to as a person would name them. */
public record JournalLine(String run, String market, ClosedTrade trade) {}
