// Bet sizing for shares that pay 100 cents or nothing.

/**
 * The part of a bankroll that maximises its long-run growth, or 0 without an edge.
 * @param probability that the share pays, from 0 to 1
 * @param costCents what one share costs, fees included
 */
export function kellyFraction(probability: number, costCents: number): number {
  if (!(costCents > 0 && costCents < 100 && probability * 100 > costCents)) return 0;
  return (Math.min(probability, 1) * 100 - costCents) / (100 - costCents);
}

export interface Bet {
  probability: number;
  costCents: number;
  bankrollUsd: number;
  /** The part of the full Kelly stake to take. Full Kelly assumes that `probability` is exact, and it never is. */
  multiplier: number;
  maxStakeUsd: number;
}

/** The dollars to have at stake in all, what is already held included. */
export function kellyStake({ probability, costCents, bankrollUsd, multiplier, maxStakeUsd }: Bet): number {
  return Math.max(0, Math.min(maxStakeUsd, bankrollUsd * multiplier * kellyFraction(probability, costCents)));
}

/** The whole shares that a sum buys. */
export function sharesFor(stakeUsd: number, costCents: number): number {
  return stakeUsd > 0 && costCents > 0 ? Math.floor((stakeUsd * 100) / costCents) : 0;
}
