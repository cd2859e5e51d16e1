// `books`, over the buffer that dev.isobar.host.runtime.BookBuffer fills before each turn.

const STRIDE = 7;

/** @param {Kernel} kernel */
export default function install(kernel) {
  /** @type {(bridge: BracketBridge, javaBuffer: JavaBuffer) => object} */
  return (bridge, javaBuffer) => {
    const buffer = kernel.view(javaBuffer);
    const count = buffer.length / STRIDE;
    /** @param {number} bracket */
    const checked = (bracket) => {
      if (bracket >>> 0 === bracket && bracket < count) return bracket;
      throw new RangeError(`There is no bracket ${bracket}: books has 0 to ${count - 1}`);
    };
    /** @type {Record<string, (bracket: number) => number>} */
    const cells = {
      bid: (bracket) => buffer[checked(bracket) * STRIDE],
      ask: (bracket) => buffer[checked(bracket) * STRIDE + 1],
      bidQty: (bracket) => buffer[checked(bracket) * STRIDE + 2],
      askQty: (bracket) => buffer[checked(bracket) * STRIDE + 3],
      timestamp: (bracket) => buffer[checked(bracket) * STRIDE + 4],
      bidDepthUsd: (bracket) => buffer[checked(bracket) * STRIDE + 5],
      askDepthUsd: (bracket) => buffer[checked(bracket) * STRIDE + 6],
    };
    /** @type {(bracket: number, side: string) => number[][]} */
    const levels = (bracket, side) => {
      if (side !== "bid" && side !== "ask") throw new TypeError(`The side must be "bid" or "ask", not ${side}`);
      const flat = kernel.view(bridge.levels(checked(bracket), side === "bid"));
      const pairs = [];
      for (let at = 0; at < flat.length; at += 2) pairs.push([flat[at], flat[at + 1]]);
      return pairs;
    };
    return Object.freeze({ count, buffer, levels, ...cells });
  };
}
