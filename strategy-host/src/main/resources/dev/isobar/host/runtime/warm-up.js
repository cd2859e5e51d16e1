// For dev.isobar.host.sandbox.CompilerWarmUp: the kinds of operation that a tick has, done often enough to be compiled.

const state = { average: 0.5, last: {} };
const prices = new Float64Array([1.5, 2.5]);

/** @param {number} at */
function tick(at) {
  const price = { bid: prices[at % 2], ask: prices[1] };
  state.average += (price.bid + price.ask - state.average) / 8;
  state.last = price;
}

for (let at = 0; at < 120; at++) tick(at);

export default state;
