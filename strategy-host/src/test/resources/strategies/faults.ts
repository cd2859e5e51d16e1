// Fails in the way that its config names. The tests pin the line numbers. 🌡️
interface Config {
  fault: keyof typeof faults;
}

function explode(): never {
  throw new RangeError("boom");
}

const faults = {
  throws: () => explode(),
  async rejects() {
    await null;
    explode();
  },
  unhandled: () => void Promise.resolve().then(explode),
  throwsText() {
    throw "just text";
  },
  redeclares: () => ops.declareManifest({ feeds: ["weather"] }),
  notANumber: () => ops.submitIntent({ kind: "mint", marketId: "m0", qty: Number.NaN }),
  noSuchBracket: () => books.bid(2),
  logsError: () => console.error(new Error("noted")),
};

let config: Config;

export function onInit(given: Config) {
  config = given;
  ops.declareManifest({ feeds: ["book"] });
}

export const onTick = () => faults[config.fault]();
