// Warns of fields that the host does not read. It never throws, since strategies may hang their own notes on an order.

/** @param {ScriptRuntime} runtime */
export default function install(runtime) {
  /** @type {(subject: string, request: any, known: string[]) => void} */
  return (subject, request, known) => {
    if (typeof request !== "object" || request === null) return;
    for (const field of Object.keys(request)) {
      if (!known.includes(field)) runtime.host.warnOfUnknownField(subject, field, known.join());
    }
  };
}
