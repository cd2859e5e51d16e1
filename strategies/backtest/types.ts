import type { Granularity, Instrument, Side } from "../core/types.js";

/** Yearly fractions of a position's worth that it earns. A negative rate is paid. */
export interface FinancingRates {
  longRate: number;
  shortRate: number;
}

/** Why a trade was opened or closed. It is kept in the trade journal. */
export interface SignalSnapshot {
  zScore: number;
  deviation: number;
  deviationMean: number;
  deviationStd: number;
  impliedRate: number;
  actualRate: number;
  legA: string;
  legAPrice: number;
  legB: string;
  legBPrice: number;
}

export interface PnlConversion {
  pnlQuote: number;
  quoteCurrency: string;
  accountCurrency: string;
  conversionRate: number;
  conversionPair: string;
}

export interface Trade {
  instrument: Instrument;
  /** The side that was held. */
  side: Side;
  units: number;
  entryPrice: number;
  exitPrice: number;
  entryTime: number;
  exitTime: number;
  /** In the account's currency, without financing. */
  pnl: number;
  conversion?: PnlConversion;
  entrySignal?: SignalSnapshot;
  exitSignal?: SignalSnapshot;
}

/** For strategies that name the type. Isobar's own backtests are set up by the flags of `isobar backtest`. */
export interface BacktestConfig {
  granularity: Granularity;
  initialBalance: number;
  spread: number | Record<Instrument, number>;
  instruments?: Instrument[];
  fromDate?: string;
  toDate?: string;
  spreadMultiplier?: number;
  executionDelay?: number;
  timeVaryingSpread?: boolean;
  slippagePips?: number;
  accountCurrency?: string;
  financingRates?: Record<Instrument, FinancingRates>;
}

/** For strategies that name the type. `isobar backtest --json` has fields of its own. */
export interface BacktestResult {
  config: BacktestConfig;
  startTime: number;
  endTime: number;
  totalTicks: number;
  initialBalance: number;
  finalBalance: number;
  totalPnL: number;
  returnPct: number;
  maxDrawdown: number;
  maxDrawdownPct: number;
  sharpeRatio: number;
  totalTrades: number;
  winRate: number;
  avgWin: number;
  avgLoss: number;
  profitFactor: number;
  trades: Trade[];
  equityCurve: { time: number; equity: number }[];
}
