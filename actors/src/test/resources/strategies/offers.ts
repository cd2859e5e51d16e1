// Buys once, from a tick or with `byTimer` from an async timer, and offers what it holds at 90. It sells out on shutdown.
const order = { kind: "order", marketId: "m0", outcome: "YES", qty: 10 } as const;
let config: { byTimer?: boolean };
let bought = false;

async function buy(): Promise<void> {
  if (bought) return;
  ops.submitIntent({ ...order, side: "buy", limitPx: 45, tif: "FAK" });
  if (config.byTimer) await fetch("http://127.0.0.1/bought");
  bought = true;
}

export function onInit(given: typeof config): void {
  config = given;
  ops.declareManifest({ feeds: ["book"], permissions: { net: ["127.0.0.1"] } });
  if (config.byTimer) setInterval(buy, 5000);
}

export async function onTick({ positions, openOrders }: TickContext): Promise<void> {
  if (!config.byTimer) await buy();
  if (positions.length > 0 && openOrders.length === 0) {
    ops.submitIntent({ ...order, side: "sell", limitPx: 90, tif: "GTC" });
  }
}

export function onShutdown(): void {
  ops.submitIntent({ kind: "cancel" });
  ops.submitIntent({ ...order, side: "sell", limitPx: 30, tif: "FAK" });
}

export const checkpoint = () => bought;

export function restore(saved: boolean): void {
  bought = saved;
}
