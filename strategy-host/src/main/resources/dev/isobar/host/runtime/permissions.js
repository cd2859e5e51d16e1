// `ops.permissions`, after Deno's. There is nobody to prompt, so a request only reports.

const NEVER_GRANTED = ["read", "write", "env", "run", "sys", "ffi", "hrtime", "import"];

/** @param {ScriptRuntime} runtime */
export default function install(runtime) {
  const network = runtime.host.network();

  /** @param {any} descriptor */
  function querySync(descriptor) {
    if (NEVER_GRANTED.includes(descriptor?.name)) return { state: "denied" };
    if (descriptor?.name !== "net") throw new TypeError(`"${descriptor?.name}" is not a permission name`);
    return { state: network.state(hostOf(descriptor)) };
  }

  /** @param {any} descriptor */
  function revokeSync(descriptor) {
    if (descriptor?.name === "net") network.revoke(hostOf(descriptor));
    return querySync(descriptor);
  }

  /** @param {unknown} descriptor */
  const query = async (descriptor) => querySync(descriptor);
  /** @param {unknown} descriptor */
  const revoke = async (descriptor) => revokeSync(descriptor);
  return Object.freeze({ query, querySync, revoke, revokeSync, request: query, requestSync: querySync });
}

/** @param {{ host?: unknown }} descriptor */
function hostOf({ host }) {
  return host == null ? null : String(host);
}
