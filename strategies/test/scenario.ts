// The scenario kit. Each member hands its arguments to the Java member of the same name, which checks them.

import type { Granularity, Instrument, Side } from "#core/types.js";
import { call } from "./runner.js";
import type {
  AccountView,
  AnyState,
  Duration,
  EventFields,
  EventLike,
  FeedEvent,
  HistoryRows,
  Level,
  ScenarioOptions,
  ScenarioPrice,
  SessionStatus,
  SessionView,
} from "./types.js";

/** Items one by one, or in one list. */
type Several<Item> = Item[] | [readonly Item[]];

/**
 * Starts a strategy in a real session, whose feeds and clock the test scripts. It is closed when the test ends.
 *
 * @param strategy a path from the test's file, or an id such as "ma-cross@v1"
 */
export function scenario(strategy: string, options?: ScenarioOptions): Scenario;
export function scenario(...values: unknown[]): Scenario {
  return new Scenario(call("scenario", null, values));
}

/** A level of a book, for `feed`. */
export function level(cents: number, shares: number): Level {
  return [cents, shares];
}

/** Each step returns once the session has acted on it and committed, so there is nothing to await. */
export class Scenario {
  readonly #id: number;

  /** Use `scenario` to get one. */
  constructor(id: number) {
    this.#id = id;
  }

  #step(name: string, values: unknown[]): this {
    call(name, this.#id, values);
    return this;
  }

  #view<Result>(name: string, values: unknown[]): Result {
    return call(name, this.#id, values);
  }

  /** A book of one level a side, a hundred shares each. */
  book(...values: [bracket: string, bidCents: number, askCents: number]): this {
    return this.#step("book", values);
  }

  trade(...values: [bracket: string, takerSide: Side | Uppercase<Side>, cents: number, shares: number]): this {
    return this.#step("trade", values);
  }

  booksGoStale(...values: []): this {
    return this.#step("booksGoStale", values);
  }

  /** One value for a deterministic model, or one for each member of an ensemble. On a low, they are minima. */
  forecast(model: string, ...maxima: Several<number>): this {
    return this.#step("forecast", [model, ...maxima]);
  }

  /** With a local time of the event's day, such as "07:30", another report for the same time corrects it. */
  observation(...values: [temperature: number, measuredAt?: string]): this {
    return this.#step("observation", values);
  }

  /** Resolves every market of the event. */
  resolvesTo(...values: [winningBracket: string]): this {
    return this.#step("resolvesTo", values);
  }

  /** One market resolves, and pays so many cents for each YES share. */
  resolves(...values: [market: string, payoutCents: number]): this {
    return this.#step("resolves", values);
  }

  /** Any news of the event, as one batch. */
  feed(...news: Several<FeedEvent>): this {
    return this.#step("feed", news);
  }

  /** A new event joins a portfolio. The steps that follow are about it. */
  eventOpens(...values: [event: EventLike]): this {
    return this.#step("eventOpens", values);
  }

  /** The steps that follow are about this event. At first they are about the first. */
  on(...values: [slug: string]): this {
    return this.#step("on", values);
  }

  /** A tick of a currency pair. The clock does not move. */
  price(...values: [instrument: Instrument, bid: number, ask: number]): this {
    return this.#step("price", values);
  }

  /** The prices of several pairs, as one batch: all are applied before the first tick. */
  prices(...prices: Several<ScenarioPrice>): this {
    return this.#step("prices", prices);
  }

  /**
   * Moves the clock to the end of the period that it is in, by default a minute. Resting orders and exits then meet the
   * candle's range, and the strategy gets one tick at its close. The prices are mids.
   */
  candle(
    ...values: [instrument: Instrument, open: number, high: number, low: number, close: number, length?: Granularity]
  ): this {
    return this.#step("candle", values);
  }

  /** As when the market shuts or the feed drops: no pair can be traded until its next price. */
  pricesGoStale(...values: []): this {
    return this.#step("pricesGoStale", values);
  }

  /** As a POST would. One whose id the session has taken before is not delivered. */
  signal(...values: [name: string, value: unknown, id?: string]): this {
    return this.#step("signal", values);
  }

  /** Moves the clock, for timers, expiry and latency. */
  timePasses(...values: [time: Duration]): this {
    return this.#step("timePasses", values);
  }

  /** As if the process had been killed and started again. */
  processRestarts(...values: []): this {
    return this.#step("processRestarts", values);
  }

  pause(...values: []): this {
    return this.#step("pause", values);
  }

  resume(...values: []): this {
    return this.#step("resume", values);
  }

  stop(...values: []): this {
    return this.#step("stop", values);
  }

  /** Every order so far, such as "buy 10 YES of 20°C at 42: filled" or "buy 1000 EUR_USD at market: filled". */
  orders(...values: []): string[] {
    return this.#view("orders", values);
  }

  /** Every fill so far, such as "buy 10 YES of 20°C at 41" or "sell 1000 EUR_USD at 1.098 by stopLoss". */
  fills(...values: []): string[] {
    return this.#view("fills", values);
  }

  /** What is held, at its average price, such as "10 YES of 20°C at 41" or "long 1000 EUR_USD at 1.1". */
  positions(...values: []): string[] {
    return this.#view("positions", values);
  }

  /** The scenario's clock. It starts at 09:00 in London on 1 June 2026. */
  now(...values: []): number {
    return this.#view("now", values);
  }

  account(...values: []): AccountView {
    return this.#view("account", values);
  }

  /** A portfolio's events so far, with their profit, such as "paris: settled, -4.2". */
  events(...values: []): string[] {
    return this.#view("events", values);
  }

  /** The markets of the event that the steps are about. */
  markets(...values: []): string[] {
    return this.#view("markets", values);
  }

  logs(...values: []): string[] {
    return this.#view("logs", values);
  }

  /** Each time that the strategy threw or broke a limit. A test that does not look at a crash fails. */
  crashes(...values: []): string[] {
    return this.#view("crashes", values);
  }

  status(...values: []): SessionStatus {
    return this.#view("status", values);
  }

  /** The session as `GET /sessions/{id}` would show it. */
  session<State = AnyState>(...values: []): SessionView<State> {
    const { view, crashes } = this.#view<{ view: SessionView<State>; crashes: number }>("session", values);
    // Reading a field that tells of a crash counts as looking at it, and reading the cash does not.
    const telling = { error: view.error !== null, restarts: view.restarts > 0, status: view.status === "failed" };
    for (const [field, value] of Object.entries(view)) {
      if (crashes === 0 || Reflect.get(telling, field) !== true) continue;
      const get = () => {
        call("crashesSeen", this.#id, [crashes]);
        return value;
      };
      Object.defineProperty(view, field, { get });
    }
    return view;
  }

  /** As the API would list it. */
  history<Kind extends keyof HistoryRows | Uppercase<keyof HistoryRows>>(
    ...values: [kind: Kind]
  ): HistoryRows[Lowercase<Kind> & keyof HistoryRows][] {
    return this.#view("history", values);
  }

  /** Those of "book", "closure", "events", "prices" and "weather" that the session has subscribed to. */
  subscriptions(...values: []): string[] {
    return this.#view("subscriptions", values);
  }

  /** Only a test that starts many scenarios needs this. */
  close(...values: []): void {
    this.#step("close", values);
  }
}

/** An event for a scenario. A market's label is also its id. */
export class ScenarioEvent {
  readonly #fields: EventFields;

  private constructor(fields: EventFields) {
    this.#fields = fields;
  }

  /** London's high on 1 June 2026, in three brackets around 20°C. */
  static temperature(slug: string): ScenarioEvent {
    return new ScenarioEvent({ slug });
  }

  /** An event without weather, whose markets are independent. */
  static other(slug: string, ...labels: Several<string>): ScenarioEvent {
    return new ScenarioEvent({ slug, city: null }).markets(...labels);
  }

  #with(changes: Partial<EventFields>): this {
    Object.assign(this.#fields, changes);
    return this;
  }

  /** Brackets are labelled as on Polymarket. */
  markets(...labels: Several<string>): this {
    return this.#with({ markets: labels.flat() });
  }

  /** As slugs spell it. It must have a station in the settings. */
  city(city: string): this {
    return this.#with({ city });
  }

  /** Such as "2026-06-02". A Date counts by its day in UTC. */
  date(date: string | Date): this {
    return this.#with({ date });
  }

  /** It is about the day's minimum. */
  low(): this {
    return this.#with({ low: true });
  }

  /** Exactly one of its markets wins, as in every temperature event. */
  exclusive(): this {
    return this.#with({ exclusive: true });
  }

  toJSON(): EventFields {
    return this.#fields;
  }
}
