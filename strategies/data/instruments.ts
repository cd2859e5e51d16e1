// The 28 pairs of the eight major currencies.

import type { Instrument } from "../core/types.js";

export const CURRENCIES = ["EUR", "GBP", "USD", "JPY", "CAD", "CHF", "AUD", "NZD"] as const;

export type Currency = (typeof CURRENCIES)[number];

export const USD_MAJORS = ["EUR_USD", "GBP_USD", "USD_JPY", "USD_CAD", "USD_CHF", "AUD_USD", "NZD_USD"] as const;

// biome-ignore format: a row for each base currency
export const CROSSES = [
  "EUR_GBP", "EUR_JPY", "EUR_CAD", "EUR_CHF", "EUR_AUD", "EUR_NZD",
  "GBP_JPY", "GBP_CAD", "GBP_CHF", "GBP_AUD", "GBP_NZD",
  "AUD_JPY", "AUD_CAD", "AUD_CHF", "AUD_NZD",
  "NZD_JPY", "NZD_CAD", "NZD_CHF",
  "CAD_JPY", "CAD_CHF",
  "CHF_JPY",
] as const;

export const ALL_INSTRUMENTS = [...USD_MAJORS, ...CROSSES] as const;

const LISTED = new Set<string>(ALL_INSTRUMENTS);

/** The base currency and the quote currency. The name is not checked. */
export function parsePair(instrument: Instrument): [Currency, Currency] {
  return instrument.split("_") as [Currency, Currency];
}

/** The pair of two currencies, whichever way round it is quoted. */
export function findInstrument(one: string, other: string): Instrument | null {
  return [`${one}_${other}`, `${other}_${one}`].find((name) => LISTED.has(name)) ?? null;
}

/** The dollar pairs of a cross's base currency (`legA`) and quote currency (`legB`). Null if it is no cross. */
export function findTriangle(cross: Instrument): { legA: Instrument; legB: Instrument } | null {
  const [base, quote] = parsePair(cross);
  const legA = findInstrument(base, "USD");
  const legB = findInstrument(quote, "USD");
  return legA && legB ? { legA, legB } : null;
}
