// Logs what it is shown, buys a cheap bracket once, and throws at a price of 13.

let bought = false;

export const checkpoint = () => bought;
export const restore = (saved: boolean) => {
  bought = saved;
};

export function onInit(config: object): void {
  ops.declareManifest({ feeds: ["book", "weather"] });
  if (Object.keys(config).length > 0) console.log(JSON.stringify(config));
}

export function onTick(ctx: TickContext): void {
  if (ctx.weather) {
    console.log(`models ${JSON.stringify(ctx.weather.models)}, ${ctx.weather.members.length} members`);
    console.log(`max ${ctx.weather.observedMax}`);
  }
  if (ctx.bracket === undefined) return;
  const { marketId, tickSize } = ctx.event.markets[ctx.bracket];
  const ask = books.ask(ctx.bracket);
  console.log(`${marketId} ${books.bid(ctx.bracket)}/${ask} by ${tickSize}`);
  if (ask === 13) throw new RangeError("unlucky price");
  if (ask < 30 && !bought) {
    bought = true;
    ops.submitIntent({ kind: "order", marketId, outcome: "YES", side: "buy", qty: 10, limitPx: 30, tif: "GTC" });
  }
}

export function onSignal(ctx: TickContext, { name, value }: Signal): void {
  if (name === "throw") throw new RangeError("told to");
  if (name === "bid") {
    ops.submitIntent({
      kind: "order",
      marketId: "20°C",
      outcome: "YES",
      side: "buy",
      qty: 10,
      limitPx: 35,
      tif: "GTC",
    });
  }
  console.log(`${name} ${JSON.stringify(value)} in ${ctx.event.temperature?.date}`);
}

export const double = (value: number) => 2 * value;
