// A heavy book tick: for each of 11 brackets, a kernel sum over 51 members, held against the ask.
const members = Array.from({ length: 51 }, (_, i) => 20 + 2 * Math.sin(i));
let bestEdge = Number.NEGATIVE_INFINITY;

export function onInit(): void {
  ops.declareManifest({ feeds: ["book"] });
}

export function onTick(ctx: TickContext): void {
  const drift = (ctx.now % 7) / 70;
  for (let i = 0; i < books.count; i++) {
    let density = 0;
    for (const member of members) {
      const distance = (15 + i - member - drift) / 0.7;
      density += Math.exp(-0.5 * distance * distance);
    }
    const edge = (100 * density) / (0.7 * Math.sqrt(2 * Math.PI) * members.length) - books.ask(i);
    if (edge > bestEdge) bestEdge = edge;
  }
}

export const getState = () => ({ bestEdge });
