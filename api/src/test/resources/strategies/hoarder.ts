// Shows a state that is hard to store or to read, chosen by its config.
let kind = "";
let depth = 0;

const STATES: Record<string, () => unknown> = {
  deep: () => Array.from({ length: depth }).reduce((inner) => [inner], 1),
  longName: () => ({ ["n".repeat(50_000)]: 1 }),
  longText: () => "t".repeat(900_000),
  oddText: () => ({ "\0": ["\0 \udc00 \ud800 \u2028\n\ndata: 😀", Number.MAX_VALUE, Number.MIN_VALUE] }),
};

export function onInit(config: { kind: string; depth?: number }): void {
  kind = config.kind;
  depth = config.depth ?? 0;
  ops.declareManifest({ feeds: ["book"] });
}

export function onTick(): void {}

export const getState = () => STATES[kind]();
