// Isobar's strategy API: the web globals that came after release 0.1.0. They are kept apart from web.d.ts so that the
// checker also accepts a strategy that declares a Request, an AbortController or a crypto of its own.

declare class AbortController {
  readonly signal: AbortSignal;
  /** Without a reason, it is a `DOMException` named `AbortError`. */
  abort(reason?: unknown): void;
}

declare class AbortSignal extends EventTarget {
  private constructor();
  static abort(reason?: unknown): AbortSignal;
  /** Aborts after that long on the session's clock, with a `DOMException` named `TimeoutError`. */
  static timeout(ms: number): AbortSignal;
  /** Aborts with the first of them that does. */
  static any(signals: Iterable<AbortSignal>): AbortSignal;
  readonly aborted: boolean;
  readonly reason: any;
  onabort: ((this: AbortSignal, event: Event) => unknown) | null;
  throwIfAborted(): void;
}

interface EventTarget {
  addEventListener(type: string, listener: EventListener, options?: { once?: boolean; signal?: AbortSignal }): void;
}

interface DOMException {
  /** The number that older code compares, such as 20 for an `AbortError`. */
  readonly code: number;
}

interface RequestInit {
  signal?: AbortSignal | null;
}

type RequestInfo = Request | string;

/** Its body can be read or sent once. Clone it first to use it again. */
declare class Request {
  constructor(input: RequestInfo | URL, options?: RequestInit);
  readonly url: string;
  readonly method: string;
  readonly headers: Headers;
  readonly signal: AbortSignal;
  readonly bodyUsed: boolean;
  clone(): Request;
  text(): Promise<string>;
  json(): Promise<any>;
  bytes(): Promise<Uint8Array>;
  arrayBuffer(): Promise<ArrayBuffer>;
}

interface Headers {
  keys(): IterableIterator<string>;
  values(): IterableIterator<string>;
}

interface Response {
  clone(): Response;
}

/** Reaches only hosts that the manifest asks for and the operator has granted. In a backtest it always rejects. */
declare function fetch(input: RequestInfo | URL, options?: RequestInit): Promise<Response>;

/** Values that follow from the session's seed, so that a replay gets the same. They are no source of secrets. */
interface Crypto {
  randomUUID(): `${string}-${string}-${string}-${string}-${string}`;
  /** Fills an array of integers of up to 65,536 bytes, and returns it. */
  getRandomValues<
    T extends
      | Int8Array
      | Uint8Array
      | Uint8ClampedArray
      | Int16Array
      | Uint16Array
      | Int32Array
      | Uint32Array
      | BigInt64Array
      | BigUint64Array,
  >(array: T): T;
}
declare var crypto: Crypto;
