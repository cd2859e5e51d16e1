// Does a fixed, large amount of work on every tick, and shows the best ask that it has seen last.
let ask = 0;

export function onInit(): void {
  ops.declareManifest({ feeds: ["book"] });
}

export function onTick(ctx: TickContext): void {
  if (ctx.bracket !== 0) return;
  let sum = 0;
  for (let i = 0; i < 200_000; i++) sum = (sum + i) % 7;
  ask = books.ask(0);
  ops.log("info", `burnt ${sum}`);
}

export const getState = () => ({ ask });
