// `books`, over the numbers that dev.isobar.host.runtime.BookBuffer writes before each turn.

const STRIDE = 7;

export default () => createBooks;

/** @type {(bridge: BracketBridge, buffer: Float64Array) => object} */
function createBooks(bridge, buffer) {
  const count = buffer.length / STRIDE;
  /** @type {(bracket: unknown) => never} */
  const missing = (bracket) => {
    throw new RangeError(`There is no bracket ${bracket}: books has 0 to ${count - 1}`);
  };
  /** @type {Record<string, (bracket: number) => number>} */
  const cells = {
    bid: (bracket) => buffer[bracket * STRIDE] ?? missing(bracket),
    ask: (bracket) => buffer[bracket * STRIDE + 1] ?? missing(bracket),
    bidQty: (bracket) => buffer[bracket * STRIDE + 2] ?? missing(bracket),
    askQty: (bracket) => buffer[bracket * STRIDE + 3] ?? missing(bracket),
    timestamp: (bracket) => buffer[bracket * STRIDE + 4] ?? missing(bracket),
    bidDepthUsd: (bracket) => buffer[bracket * STRIDE + 5] ?? missing(bracket),
    askDepthUsd: (bracket) => buffer[bracket * STRIDE + 6] ?? missing(bracket),
  };
  /** @type {(bracket: number, side: string) => number[][]} */
  const levels = (bracket, side) => {
    if (!(bracket >>> 0 === bracket && bracket < count)) missing(bracket);
    if (side !== "bid" && side !== "ask") throw new TypeError(`The side must be "bid" or "ask", not ${side}`);
    const flat = bridge.levels(bracket, side === "bid");
    const pairs = [];
    for (let at = 0; at < flat.length; at += 2) pairs.push([flat[at], flat[at + 1]]);
    return pairs;
  };
  return Object.freeze({ count, buffer, levels, ...cells });
}
