// One way of running away for each limit. The config names which, and a tick sets it off.
const kept: unknown[] = [];
const template = new Array(200).fill(0.5);
let serial = 0;
let kind: keyof typeof runaways;

function forever(step: () => unknown = () => {}): never {
  for (;;) step();
}
function spin(): never {
  for (;;);
}
const recurse = (depth: number): number => recurse(depth + 1) + 1;
const megabyte = () => `${serial++}`.padStart(1024).repeat(1024);
const keep = (count: number, make: () => unknown) => void kept.push(Array.from({ length: count }, make));
const ignoringErrors = (step: () => unknown) => () => {
  try {
    step();
  } catch {}
};

const runaways = {
  nothing() {},
  spin,
  spinInInit() {},
  spinInCheckpoint() {},
  spinInJob: () => void Promise.resolve().then(spin),
  spinInTimer: () => void setTimeout(spin, 0),
  spinInFinally() {
    try {
      spin();
    } finally {
      spin();
    }
  },
  spinInThrownObject() {
    throw Object.defineProperty(new Error(), "message", { get: spin });
  },
  backtrack: () => /^(a+)+\1b$/.test("a".repeat(64)),
  async endlessJobs() {
    for (;;) await null;
  },
  hoardAtOnce: () => forever(() => kept.push(new Float64Array(1 << 17))),
  hugeArray: () => new Array(2 ** 31).fill(1.5),
  hoardBuffers: () => keep(4, () => new Uint8Array(1 << 20)),
  hoardStrings: () => keep(4, megabyte),
  hoardKeys: () => keep(4, () => ({ [megabyte()]: 1 })),
  hoardObjects: () => keep(1000, () => ({ serial: serial++, list: template.slice() })),
  hoardInMap: () => keep(4, () => new Map([[1, new Set([megabyte()])]])),
  hoardInClosures() {
    const text = megabyte();
    setTimeout(() => text, 1e9);
  },
  churn: () => void new Uint8Array(8 << 20),
  recurse: () => recurse(0),
  hugeString: () => "x".repeat(2 ** 28),
  hugeBuffer: () => new Float64Array(2 ** 28),
  hugeCheckpoint: () => keep(2, megabyte),
  floodLogs: () => forever(ignoringErrors(() => console.log("x".repeat(5000)))),
  chatter: () => keep(100, () => console.log("x".repeat(5000))),
  floodIntents: () =>
    keep(
      1500,
      ignoringErrors(() => ops.submitIntent({ kind: "cancel" })),
    ),
  floodTimers: () => forever(() => setTimeout(() => {}, 1000)),
  neverSettles: () => new Promise(() => {}),
  neverSettlesWhileTicking: () => new Promise(() => setInterval(() => {}, 600_000)),
  unhandledRejection: () => void Promise.reject(new Error("nobody caught this")),
};

export function onInit(config: { kind: typeof kind }) {
  kind = config.kind;
  ops.declareManifest({ feeds: ["book"] });
  if (kind === "spinInInit") spin();
}

export function onTick() {
  return runaways[kind]();
}

export function checkpoint() {
  if (kind === "spinInCheckpoint") spin();
  return kind === "hugeCheckpoint" ? kept : null;
}
