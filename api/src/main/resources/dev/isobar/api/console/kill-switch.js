// The kill switch and the connection's state, on every page. One stream feeds them and the overview.

import { follow, post, send } from "./api.js";
import { fill, h } from "./dom.js";
import { clock } from "./format.js";
import { action, confirmed, field } from "./parts.js";

/** Fires `overview`, a CustomEvent with an Overview, each second. */
export const cluster = new EventTarget();

/** @param {Caller} me @param {HTMLElement} buttonSlot @param {HTMLElement} banner @param {AbortSignal} signal */
export function watchCluster(me, buttonSlot, banner, signal) {
  const notice = h("div");
  const errors = h("div");
  banner.replaceChildren(notice, errors);
  const isAdmin = me.role === "admin";

  const show = (/** @type {KillSwitch} */ { on, user, reason, since }) => {
    fill(buttonSlot, isAdmin && !on && action("Kill switch", errors, trip, { className: "danger" }));
    const text = h(
      "span",
      {},
      h("strong", {}, "The kill switch is on. "),
      `${user} halted all trading on ${clock(since ?? 0)}`,
      reason ? `: ${reason}` : ".",
    );
    fill(notice, on && h("div", { class: "banner" }, text, isAdmin && action("Clear it", errors, clear)));
  };

  const trip = async () => {
    const reason = h("input", { maxlength: 500 });
    const text = [
      h(
        "p",
        {},
        "Every session halts and its resting orders are cancelled. Positions stay open, with their protective stops. It holds until it is cleared.",
      ),
      field("Reason (optional)", reason),
    ];
    if (await confirmed("Halt all trading?", text, "Halt everything"))
      show(await post("kill-switch", { reason: reason.value }));
  };

  const clear = async () => {
    if (
      await confirmed(
        "Clear the kill switch?",
        h("p", {}, "Sessions that were running will trade again at once."),
        "Resume trading",
      )
    )
      show(await (await send("DELETE", "kill-switch")).json());
  };

  const onOverview = (/** @type {string} */ name, /** @type {Overview} */ overview) => {
    show(overview.killSwitch);
    cluster.dispatchEvent(new CustomEvent(name, { detail: overview }));
  };
  follow("overview/stream", signal, onOverview, () =>
    fill(
      notice,
      h("div", { class: "banner warning" }, "The connection is lost, so what you see may be old. Reconnecting…"),
    ),
  );
}
