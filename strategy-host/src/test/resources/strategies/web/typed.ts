export async function ask(): Promise<string> {
  const controller = new AbortController();
  const signal = AbortSignal.any([controller.signal, AbortSignal.timeout(5)]);
  signal.addEventListener("abort", () => {}, { once: true, signal: controller.signal });
  const request = new Request(new URL("https://granted.test"), { method: "POST", body: crypto.randomUUID(), signal });
  // @ts-expect-error A controller is not its signal.
  await fetch(request.clone(), { signal: controller });
  // @ts-expect-error Only integers.
  crypto.getRandomValues(new Float64Array(1));
  return (await fetch(request, { signal })).text();
}
