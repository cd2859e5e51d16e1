// A light book tick: it adds up the asks of every bracket.
let lowest = Number.POSITIVE_INFINITY;

export function onInit(): void {
  ops.declareManifest({ feeds: ["book"] });
}

export function onTick(): void {
  let sum = 0;
  for (let i = 0; i < books.count; i++) sum += books.ask(i);
  if (sum < lowest) lowest = sum;
}

export const getState = () => ({ lowest });
