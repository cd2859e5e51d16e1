// `fetch`, for whole bodies only. The host checks permissions, and brings the reply as an input of the session.

/** @param {ScriptRuntime} runtime */
export default function install(runtime) {
  const network = runtime.host.network();
  const base64 = runtime.use("web/base64");
  const { Response, toSend } = runtime.use("web/messages");
  let warnedOfSignal = false;

  /** @type {(input: unknown, options?: unknown) => Promise<unknown>} */
  async function fetch(input, options) {
    const { url, method, headers, body, signal } = toSend(input, options);
    if (signal != null) admit(signal);
    // Made now, so that its stack leads to the call.
    const failure = new TypeError("fetch failed");
    const sent = network.send(
      url.replace(/#.*/s, ""),
      method.toUpperCase(),
      JSON.stringify(Object.fromEntries(headers)),
      body && base64.encode(body),
    );
    /** @param {string} reason */
    const fail = (reason) => {
      failure.message = `fetch failed: ${reason}`;
      throw failure;
    };
    if (typeof sent === "string") return fail(sent);
    const answer = runtime.awaitReply(sent).catch(fail);
    const reply = await (signal == null ? answer : unlessAborted(answer, sent, signal));
    return new Response(base64.decode(reply.bodyBase64), reply);
  }

  /** @param {any} signal */
  function admit(signal) {
    const abort = runtime.use("web/abort");
    abort.throwIfAborted(signal);
    if (!warnedOfSignal && abort.isImitation(signal) && !signal.addEventListener) {
      warnedOfSignal = true;
      runtime.host.log("warn", "fetch was given a signal that is no AbortSignal, and cannot be aborted by it");
    }
    abort.allowWholeTime();
  }

  /** @type {(answer: Promise<any>, requestId: number, signal: unknown) => Promise<any>} */
  function unlessAborted(answer, requestId, signal) {
    const { promise, resolve, reject } = Promise.withResolvers();
    const endWatch = runtime.use("web/abort").watch(signal, (/** @type {unknown} */ reason) => {
      network.abort(requestId);
      runtime.forgetReply(requestId);
      reject(reason);
    });
    answer.then(resolve, reject);
    return promise.finally(endWatch);
  }

  return { fetch };
}
