// Logs what each callback is given, and runs the intents in its config on every book tick.
export const strategyMeta = {
  configFields: {
    common: { edge: { label: "Edge", type: "number", default: 2, min: 0 }, note: { label: "Note", type: "text" } },
    live: { units: { label: "Units", type: "number", default: 1000 } },
  },
};

let intents: Intent[] = [];
let ticks = 0;
const show = (value: unknown) => ops.log("info", JSON.stringify(value));

export function onInit(config: any) {
  intents = config.intents ?? [];
  ops.declareManifest(config.manifest ?? { feeds: ["book", "weather"] });
  show(config);
  return config.params;
}

export const onMarketsReady = show;
export const onFill = (_: TickContext, fill: Fill) => show(fill);
export const onOrderUpdate = (_: TickContext, order: Order) => show(order);

export async function onTick(ctx: TickContext) {
  await null;
  ticks++;
  for (const intent of intents) {
    try {
      show(ops.submitIntent(intent));
    } catch (error) {
      ops.log("error", String(error));
    }
  }
  if (intents.length === 0) show(ctx);
}

export const getState = () => ({ buffer: [...books.buffer], asks: books.levels(0, "ask"), ask: books.ask(0) });
export const checkpoint = () => ({ ticks });
export function restore(saved: { ticks: number }) {
  ticks = saved.ticks;
}
