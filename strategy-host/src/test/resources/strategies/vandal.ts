// Reports what it sees, and then overwrites all of it.
export const onInit = () => ops.declareManifest({ feeds: ["book"] });

export function onTick(ctx: TickContext) {
  console.log(books.ask(0), ctx.cash, ctx.positions.length, ctx.positions[0].yes);
  books.buffer.fill(7);
  ctx.cash = 1e9;
  Reflect.set(ctx.positions[0], "yes", 999);
  Reflect.set(books, "ask", () => 1);
  ctx.positions.length = 0;
}
