// `ops.submitIntent`. It throws for the wrong shape; whether a well-formed intent can be placed is the engine's to say.

const MAX_TEXT = 500;

const CONVERSION_FIELDS = ["kind", "marketId", "qty", "reason"];
/** @type {Record<string, string[]>} */
const FIELDS = {
  order: ["kind", "marketId", "outcome", "side", "qty", "limitPx", "tif", "postOnly", "expiresAt", "reason"],
  mint: CONVERSION_FIELDS,
  merge: CONVERSION_FIELDS,
  cancel: ["kind", "orderId", "marketId", "reason"],
};

/** @param {ScriptRuntime} runtime */
export default function install(runtime) {
  /** @type {(field: string, expected: string, value: unknown) => never} */
  const malformed = (field, expected, value) => {
    const shown = typeof value === "string" ? `"${value}"` : runtime.use("runtime/console").format([value]);
    throw new TypeError(`Malformed intent: ${field} must be ${expected}, not ${shown.slice(0, 80)}`);
  };
  /** @type {(field: string, value: any) => string} */
  const id = (field, value) =>
    typeof value === "string" && value.length <= MAX_TEXT ? value : malformed(field, "a short string", value);
  /** @type {(field: string, value: any) => string | null} */
  const optionalId = (field, value) => (value == null ? null : id(field, value));
  /** @type {(value: any) => string | null} */
  const reason = (value) => optionalId("reason", typeof value === "string" ? cut(value) : value);
  /** @type {(field: string, value: any) => number} */
  const number = (field, value) => (Number.isFinite(value) ? value : malformed(field, "a finite number", value));
  /** @type {(value: any) => number} */
  const qty = (value) => (number("qty", value) >= 0 ? value : malformed("qty", "zero or more", value));
  /** @type {(field: string, value: any, allowed: unknown[]) => any} */
  const oneOf = (field, value, allowed) =>
    allowed.includes(value) ? value : malformed(field, `one of ${allowed.join(", ")}`, value);

  /** @type {(bridge: PredictionBridge, intent: any) => string} */
  function order(bridge, intent) {
    const tif = oneOf("tif", intent.tif, ["GTC", "GTD", "FOK", "FAK", "IOC"]);
    return bridge.order(
      id("marketId", intent.marketId),
      oneOf("outcome", intent.outcome, ["YES", "NO"]),
      oneOf("side", intent.side, ["buy", "sell"]),
      qty(intent.qty),
      number("limitPx", intent.limitPx),
      tif,
      oneOf("postOnly", intent.postOnly ?? false, [true, false]),
      tif === "GTD" || intent.expiresAt != null ? number("expiresAt", intent.expiresAt) : Number.NaN,
      reason(intent.reason),
    );
  }

  /** @type {(bridge: PredictionBridge, intent: any) => string} */
  return (bridge, intent) => {
    if (typeof intent !== "object" || intent === null) malformed("the intent", "an object", intent);
    const refusal = runtime.host.actionRefusal();
    if (refusal !== null) throw new Error(refusal);
    const kind = oneOf("kind", intent.kind, ["order", "mint", "merge", "cancel"]);
    runtime.use("runtime/fields")("An intent", intent, FIELDS[kind]);
    if (kind === "order") return order(bridge, intent);
    if (kind === "cancel") {
      return bridge.cancel(optionalId("orderId", intent.orderId), optionalId("marketId", intent.marketId));
    }
    return bridge.convert(kind === "mint", id("marketId", intent.marketId), qty(intent.qty), reason(intent.reason));
  };
}

/**
 * Never through the middle of an emoji.
 * @param {string} text
 */
function cut(text) {
  return text.slice(0, (text.codePointAt(MAX_TEXT - 1) ?? 0) > 0xffff ? MAX_TEXT - 1 : MAX_TEXT);
}
