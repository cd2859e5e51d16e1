// One strategy's source: editable if it is the user's own, and otherwise there to be copied.

import { get, list, post, Refusal, send } from "./api.js";
import { fill, h } from "./dom.js";
import { editor } from "./editor.js";
import { action, confirmed, failure, heading } from "./parts.js";
import { runLinks } from "./strategies.js";

const CHECK_AFTER_MS = 700;

const pathOf = (/** @type {string} */ id) => `strategies/${encodeURIComponent(id)}`;

/** @param {View} view */
export async function strategyPage({ root, id, me, signal }) {
  /** @type {Strategy} */
  let strategy = await get(pathOf(id), signal);
  const [top, errors] = [h("div"), h("div", {}, strategy.error && failure(strategy.error))];
  const progress = h("p", { class: "quiet", role: "status" });
  const editable = strategy.saved && me.role !== "viewer";
  const draftKey = `isobar-draft ${me.user} ${id}`;
  const code = editor(
    (editable && sessionStorage.getItem(draftKey)) || (strategy.source ?? ""),
    `${id}.ts`,
    editable,
    edited,
  );
  let timer = 0;

  // A draft outlives a click on another page, so nothing typed is lost.
  function edited() {
    sessionStorage.setItem(draftKey, code.text());
    fill(progress, "Not saved. Checking types…");
    clearTimeout(timer);
    timer = setTimeout(() => check().catch((error) => signal.aborted || fill(errors, failure(error))), CHECK_AFTER_MS);
  }

  async function check() {
    const text = code.text();
    const sources = { ...(text.includes('"./') ? await savedSources(signal) : {}), [`${id}.ts`]: text };
    /** @type {{ diagnostics: Diagnostic[] }} */
    const { diagnostics } = await post("compile", { root: `${id}.ts`, sources, check: true }, signal);
    if (text !== code.text() || text === strategy.source) return;
    code.mark(diagnostics);
    fill(progress, `Not saved. ${diagnostics.length || "No"} ${diagnostics.length === 1 ? "error" : "errors"}.`);
  }

  async function saveAs(/** @type {string} */ target) {
    fill(progress, "Checking types. The first check after a start takes about half a minute.");
    try {
      return /** @type {Strategy} */ (await (await send("PUT", pathOf(target), { source: code.text() })).json());
    } catch (error) {
      fill(progress, "Not saved.");
      if (!(error instanceof Refusal) || error.diagnostics.length === 0) throw error;
      code.mark(error.diagnostics);
      throw new Error("It was not saved, because of the errors marked below.");
    }
  }

  async function save() {
    clearTimeout(timer);
    strategy = await saveAs(id);
    if (strategy.source === code.text()) sessionStorage.removeItem(draftKey);
    code.mark([]);
    fill(progress, "Saved. Running sessions keep their code until you reload them.");
    drawHeading();
  }

  async function copy() {
    const taken = new Set(/** @type {Strategy[]} */ (await list("strategies", signal)).map((other) => other.id));
    const base = `my-${id.replace(/[^\w-]/g, "-").slice(0, 56)}`;
    let name = base;
    for (let n = 2; taken.has(name); n++) name = `${base}-${n}`;
    location.hash = `#/${pathOf((await saveAs(name)).id)}`;
  }

  async function remove() {
    if (!(await confirmed(`Delete ${id}?`, h("p", {}, "Running sessions keep their copy of the code."), "Delete it")))
      return;
    await send("DELETE", pathOf(id));
    sessionStorage.removeItem(draftKey);
    location.hash = "#/strategies";
  }

  function drawHeading() {
    const own = [action("Delete", errors, remove), action("Save", errors, save, { className: "solid" })];
    const commands = editable
      ? own
      : me.role !== "viewer" && action("Copy to mine", errors, copy, { className: "solid" });
    fill(top, heading(strategy.name, strategy.description || id, runLinks(strategy, me), commands));
  }

  drawHeading();
  fill(progress, editable ? "Saved." : "Read only. Copy it to make changes.");
  if (code.text() !== strategy.source && editable) edited();
  signal.addEventListener("abort", () => clearTimeout(timer));
  fill(root, top, errors, progress, code.element);
}

/** What a relative import can name. */
async function savedSources(/** @type {AbortSignal} */ signal) {
  const saved = /** @type {Strategy[]} */ (await list("strategies", signal)).filter((other) => other.saved);
  const whole = /** @type {Strategy[]} */ (await Promise.all(saved.map((other) => get(pathOf(other.id), signal))));
  return Object.fromEntries(whole.map((other) => [`${other.id}.ts`, other.source]));
}
