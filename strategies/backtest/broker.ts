import type { Broker } from "../core/broker.js";
import type {
  AccountSummary,
  Candle,
  Granularity,
  Instrument,
  Order,
  OrderRequest,
  OrderResult,
  Position,
  Tick,
} from "../core/types.js";
import type { FinancingRates, SignalSnapshot, Trade } from "./types.js";

const DAY_MS = 86_400_000;

/** `units` is negative for a short. */
type Held = Pick<Trade, "units" | "entryPrice" | "entryTime" | "entrySignal">;

/**
 * `ctx.broker instanceof BacktestBroker` holds in a backtest and in no other mode, and the broker then has these members.
 *
 * One made with `new` is a notepad for what-if trades, apart from the session: it is fed by `setTick`, nets market
 * orders at a fixed spread, and has no margin, slippage or candles.
 */
export class BacktestBroker implements Broker {
  readonly name: string = "backtest";
  private readonly ticks = new Map<Instrument, Tick>();
  private readonly held = new Map<Instrument, Held>();
  private readonly trades: Trade[] = [];
  private readonly spreadOf: (instrument: Instrument) => number;
  private readonly currency: string;
  private rates = new Map<Instrument, FinancingRates>();
  private signals: Pick<Trade, "entrySignal" | "exitSignal"> = {};
  private balance: number;
  private financing = 0;
  private orderCount = 0;
  private day = Number.POSITIVE_INFINITY;

  constructor(
    initialBalance: number,
    spread: number | Record<Instrument, number>,
    spreadMultiplier = 1,
    _useTimeVaryingSpread = false,
    _slippagePips = 0,
    accountCurrency = "USD",
  ) {
    this.balance = initialBalance;
    this.spreadOf = (name) => spreadMultiplier * (typeof spread === "number" ? spread : (spread[name] ?? 0.0002));
    this.currency = accountCurrency;
  }

  /** The host makes a session's broker without this module, so the name is the mark. */
  static [Symbol.hasInstance](candidate: unknown): boolean {
    return (candidate as Broker | undefined)?.name === "backtest";
  }

  /** A session's broker throws: its prices come from the data. */
  setTick(tick: Tick): void {
    this.ticks.set(tick.instrument, tick);
    const today = Math.floor(tick.timestamp / DAY_MS);
    for (const [name, { units }] of today > this.day ? this.held : []) {
      const rate = this.rates.get(name)?.[units > 0 ? "longRate" : "shortRate"] ?? 0;
      const earned = this.convert(name, (Math.abs(units) * this.mid(name) * rate * (today - this.day)) / 365);
      this.financing += earned;
      this.balance += earned;
    }
    this.day = today;
  }

  /** Goes with the trade that the next order opens. */
  setEntrySignal(signal: SignalSnapshot): void {
    this.signals.entrySignal = signal;
  }

  /** Goes with the next trade that is closed. */
  setExitSignal(signal: SignalSnapshot): void {
    this.signals.exitSignal = signal;
  }

  setFinancingRates(rates: Map<Instrument, FinancingRates>): void {
    this.rates = rates;
  }

  getTotalFinancing(): number {
    return this.financing;
  }

  /** Closed trades, oldest first. A session's broker keeps the last 10,000. */
  getTrades(): Trade[] {
    return [...this.trades];
  }

  getBalance(): number {
    return this.balance;
  }

  /** The balance and the open profit. */
  getEquity(): number {
    return this.positions().reduce((sum, position) => sum + position.unrealizedPL, this.balance);
  }

  async getAccountSummary(): Promise<AccountSummary> {
    const { balance, currency, held } = this;
    const unrealizedPL = this.getEquity() - balance;
    return { balance, unrealizedPL, currency, openPositions: held.size, hedgingEnabled: false };
  }

  async getPositions(): Promise<Position[]> {
    return this.positions();
  }

  async submitOrder({ instrument, side, type, units }: OrderRequest): Promise<OrderResult> {
    if (type !== "market") throw new TypeError("This broker takes market orders only");
    const sign = side === "buy" ? 1 : -1;
    const { timestamp } = this.tick(instrument);
    const filledPrice = this.mid(instrument) + (sign * this.spreadOf(instrument)) / 2;
    const before = this.held.get(instrument);
    const closing = before && before.units * sign < 0 ? Math.min(units, Math.abs(before.units)) : 0;
    const realizedPL = before && closing > 0 ? this.realize(instrument, before, closing, filledPrice) : 0;
    const after = (before?.units ?? 0) + sign * units;
    if (after === 0) {
      this.held.delete(instrument);
    } else if (!before || after * before.units < 0) {
      const { entrySignal } = this.signals;
      this.held.set(instrument, { units: after, entryPrice: filledPrice, entryTime: timestamp, entrySignal });
    } else {
      if (closing === 0) before.entryPrice += ((filledPrice - before.entryPrice) * units) / Math.abs(after);
      before.units = after;
    }
    if (closing < units) this.signals.entrySignal = undefined;
    return { id: String(++this.orderCount), instrument, side, units, filledPrice, timestamp, realizedPL };
  }

  async closePosition(instrument: Instrument): Promise<OrderResult> {
    const units = this.held.get(instrument)?.units;
    if (!units) throw new Error(`There is no open position in ${instrument} to close`);
    return this.submitOrder({ instrument, side: units > 0 ? "sell" : "buy", type: "market", units: Math.abs(units) });
  }

  async getOrders(): Promise<Order[]> {
    return [];
  }

  async cancelOrder(id: string): Promise<Order> {
    throw new Error(`There is no open order ${id}`);
  }

  async getCandles(_instrument: Instrument, _granularity: Granularity, _count: number): Promise<Candle[]> {
    return [];
  }

  async getCandlesByRange(_name: Instrument, _granularity: Granularity, _from: Date, _to: Date): Promise<Candle[]> {
    return [];
  }

  async getPrice(instrument: Instrument): Promise<Tick> {
    return this.tick(instrument);
  }

  async streamPrices(_instruments: readonly Instrument[], _onTick: (tick: Tick) => void): Promise<{ close(): void }> {
    throw new Error("This broker has no prices but those given to setTick");
  }

  private realize(instrument: Instrument, held: Held, units: number, exitPrice: number): number {
    const pnl = this.convert(instrument, (exitPrice - held.entryPrice) * units * Math.sign(held.units));
    const exit = { exitPrice, exitTime: this.tick(instrument).timestamp, exitSignal: this.signals.exitSignal };
    this.trades.push({ ...held, ...exit, instrument, side: held.units > 0 ? "buy" : "sell", units, pnl });
    this.signals.exitSignal = undefined;
    this.balance += pnl;
    return pnl;
  }

  private positions(): Position[] {
    return [...this.held].map(([instrument, { units, entryPrice }]) => ({
      instrument,
      side: units > 0 ? "buy" : "sell",
      units: Math.abs(units),
      averagePrice: entryPrice,
      unrealizedPL: this.convert(instrument, (this.mid(instrument) - entryPrice) * units),
    }));
  }

  private tick(instrument: Instrument): Tick {
    const tick = this.ticks.get(instrument);
    if (!tick) throw new Error(`There is no price for ${instrument}`);
    return tick;
  }

  private mid(instrument: Instrument): number {
    const { bid, ask } = this.tick(instrument);
    return (bid + ask) / 2;
  }

  private convert(instrument: Instrument, amount: number): number {
    const rate = (from: string, to: string) => {
      if (from === to) return 1;
      if (this.ticks.has(`${from}_${to}`)) return this.mid(`${from}_${to}`);
      return this.ticks.has(`${to}_${from}`) ? 1 / this.mid(`${to}_${from}`) : Number.NaN;
    };
    const quote = instrument.slice(-3);
    const factor = rate(quote, this.currency) || rate(quote, "USD") * rate("USD", this.currency);
    if (!factor) throw new Error(`There is no price for ${this.currency}_${quote} or ${quote}_${this.currency}`);
    return amount * factor;
  }
}
