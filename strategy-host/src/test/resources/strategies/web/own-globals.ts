// Written for release 0.1.0, which had none of these.
/// <reference path="./own-globals.d.ts" />

class AbortSignal {
  aborted = false;
}

globalThis.crypto = { next: () => 7 };
Object.assign(globalThis, {
  AbortController: class {
    signal = new AbortSignal();
  },
  Request: class {
    constructor(
      readonly host: string,
      readonly path: string,
      readonly retries: number,
    ) {}

    toString() {
      return `https://${this.host}${this.path}`;
    }
  },
});

export const onInit = () => ops.declareManifest({ feeds: ["book"], permissions: { net: ["granted.test"] } });

export async function onTick() {
  const request = new Request("granted.test", "/own", 2);
  const reply = await fetch(request as unknown as string, { signal: new AbortController().signal, body: "query" });
  ops.log("info", JSON.stringify([reply.status, request.retries, crypto.next()]));
}
