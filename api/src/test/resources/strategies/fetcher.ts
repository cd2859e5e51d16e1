// Fetches a URL while it starts, and shows the reply.
let reply = "";

export async function onInit({ url }: { url: string }): Promise<void> {
  ops.declareManifest({ feeds: ["book"], permissions: { net: [new URL(url).host] } });
  reply = await fetch(url).then(({ status }) => `status ${status}`, String);
}

export function onTick(): void {}

export const getState = () => ({ reply });
