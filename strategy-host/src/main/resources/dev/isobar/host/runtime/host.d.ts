// What the scripts in this folder and the Java host expect of each other. Each script is a module with no imports,
// whose default export is called once for a context. None of these objects is ever handed to a strategy.

/** dev.isobar.host.runtime.Bridge */
interface Bridge {
  script(name: string): (runtime: ScriptRuntime) => any;
  /** Makes the turn end in a crash, even if the strategy catches the error. */
  fail(cause: string): never;
  log(level: string, message: string): void;
  random(): number;
  randomUuid(): string;
  /** One byte in each character. */
  randomBytes(count: number): string;
  /** Logs a warning, once for each field. `subject` begins the sentence, and `known` is a list with commas. */
  warnOfUnknownField(subject: string, field: string, known: string): void;
  /** Hands over the JSON of a value that the host asked for. */
  deliver(json: string | null): void;
  /** Why the strategy may not place orders or fetch now, or null. */
  actionRefusal(): string | null;
  timerLimit(): number;
  storage(persistent: boolean): HostStorage;
  network(): HostNetwork;
}

/** dev.isobar.host.runtime.WebStorage */
interface HostStorage {
  size(): number;
  key(index: number): string | null;
  get(key: string): string | null;
  /** Returns why it cannot, or null. */
  set(key: string, value: string): string | null;
  remove(key: string): void;
  clear(): void;
}

/** dev.isobar.host.runtime.Network */
interface HostNetwork {
  state(host: string | null): "granted" | "prompt" | "denied";
  revoke(host: string | null): void;
  /** Returns the id of the reply to come, or why there will be none. */
  send(url: string, method: string, headersJson: string, bodyBase64: string | null): number | string;
  /** No reply will be brought under this id. */
  abort(requestId: number): void;
}

/** dev.isobar.host.runtime.PredictionBridge. A method that can refuse returns why, or null. */
interface PredictionBridge {
  declare(manifestJson: string): string | null;
  order(
    marketId: string,
    outcome: string,
    side: string,
    qty: number,
    limitPx: number,
    tif: string,
    postOnly: boolean,
    expiresAt: number,
    reason: string | null,
  ): string;
  convert(mint: boolean, marketId: string, qty: number, reason: string | null): string;
  cancel(orderId: string | null, marketId: string | null): string;
  currentBooks(): Float64Array | null;
  eventJson(handle: number): string;
  version(handle: number, part: number): number;
  listJson(handle: number, part: number): string;
  weatherNames(handle: number): string;
  weatherNumbers(handle: number): Float64Array | null;
  ownBooks(handle: number): Float64Array;
  levels(handle: number, marketIndex: number, bids: boolean): Float64Array;
}

/** What events.js keeps of one event. */
interface EventState {
  /** The strategy's `MarketEvent`. */
  event: object;

  positionsAt(version: number): object[];
  ordersAt(version: number): object[];
  /** Brings every part up to date, so that the event still reads right when the host has let it go. */
  readAll(): void;
}

/** The exports of a strategy's entry module. */
type Exports = Record<string, any>;

interface ScriptRuntime {
  host: Bridge;
  /** The strategy's clock, which is in the past in a backfill and at the start of a repeated callback. */
  now(): number;
  /** The session's clock. */
  present(): number;
  startedAt: number;
  /** What another script returns. It is run on first use. */
  use(name: string): any;
  isLoaded(name: string): boolean;
  /**
   * Takes what a callback returned. If that is a promise, the strategy counts as waiting until it resolves. A rejection
   * crashes it, unless `otherwise` takes the error and returns.
   */
  settle(result: any, then?: (value: any) => void, otherwise?: (error: unknown) => void): void;
  /** Gives the host a value, or what a promise resolves to, as JSON. */
  deliver(result: any): void;
  /** A promise of the reply that the host will bring under this id. */
  awaitReply(requestId: number): Promise<any>;
  forgetReply(requestId: number): void;
  setNextTimer(dueAt: number): void;
  setOldestUnfinishedTimer(startedAt: number): void;
  setInTimer(isIn: boolean): void;
  isFulfilled(value: unknown): boolean;
  /** Setting its one number to 1 is all that `settle` does for a promise that is already fulfilled. */
  wasAsyncCell(): Float64Array;
  /** Dispatches `load` or `unload` on the global object. */
  announce(type: string): void;
  ops: Record<string, unknown>;
}
