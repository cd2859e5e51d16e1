// Signs in, draws the frame, and shows the page that the address names.

import { forgetToken, get, hasToken, setToken } from "./api.js";
import { backtestsPage } from "./backtests.js";
import { clusterPage } from "./cluster.js";
import { fill, h } from "./dom.js";
import { watchCluster } from "./kill-switch.js";
import { overviewPage } from "./overview.js";
import { busy, card, empty, failure, field, link } from "./parts.js";
import { schedulesPage } from "./schedules.js";
import { sessionPage } from "./session.js";
import { startPage } from "./start.js";
import { strategiesPage } from "./strategies.js";
import { strategyPage } from "./strategy.js";

/** @type {Record<string, { title?: string, list?: (view: View) => unknown, one?: (view: View) => unknown }>} */
const SECTIONS = {
  sessions: { title: "Sessions", list: overviewPage, one: sessionPage },
  strategies: { title: "Strategies", list: strategiesPage, one: strategyPage },
  schedules: { title: "Schedules", list: schedulesPage },
  backtests: { title: "Backtests", list: backtestsPage },
  cluster: { title: "Cluster", list: clusterPage },
  start: { one: startPage },
};

const [page, nav, account, banner] = ["page", "nav", "account", "banner"].map(
  (id) => /** @type {HTMLElement} */ (document.getElementById(id)),
);
let signIn = new AbortController();
let visit = new AbortController();
/** @type {Caller | null} */
let me = null;

async function navigate() {
  if (location.hash.startsWith("#token=")) {
    setToken(decodeURIComponent(location.hash.slice("#token=".length)));
    // A fragment is never sent to a server. This keeps it out of the history too.
    history.replaceState(null, "", "#/");
    me = null;
  }
  visit.abort();
  visit = new AbortController();
  const { signal } = visit;
  if (!hasToken()) return askForToken();
  const root = h("div", { class: "stack" });
  page.replaceChildren(root);
  try {
    me ??= await enter();
    const [path, query] = location.hash.slice("#/".length).split("?");
    const [name, id = ""] = (path || "sessions").split("/");
    const section = Object.hasOwn(SECTIONS, name) ? SECTIONS[name] : {};
    const draw = id ? section.one : section.list;
    drawNav(name);
    document.title = `${decodeURIComponent(id) || section.title || "Not found"} · Isobar`;
    page.focus({ preventScroll: true });
    if (draw) await draw({ root, id: decodeURIComponent(id), query: new URLSearchParams(query), me, signal });
    else fill(root, empty("There is no such page. ", link("#/", "Go to the sessions.")));
  } catch (error) {
    if (!signal.aborted)
      fill(root, failure(error), h("div", {}, h("button", { type: "button", onclick: navigate }, "Try again")));
  }
}

async function enter() {
  /** @type {Caller} */
  const caller = await get("me");
  signIn.abort();
  signIn = new AbortController();
  const killButton = h("span");
  account.replaceChildren(
    killButton,
    h(
      "button",
      { type: "button", class: "plain", title: `${caller.user}, ${caller.role}`, onclick: () => signOut() },
      "Sign out",
    ),
  );
  watchCluster(caller, killButton, banner, signIn.signal);
  return caller;
}

function drawNav(/** @type {string} */ current) {
  const links = Object.entries(SECTIONS).map(
    ([name, { title }]) => title && h("a", { href: `#/${name}`, "aria-current": name === current && "page" }, title),
  );
  fill(nav, links, h("a", { href: "/docs" }, "API"));
}

function signOut(reason = "") {
  forgetToken();
  signIn.abort();
  visit.abort();
  me = null;
  askForToken(reason);
}

function askForToken(reason = "") {
  for (const part of [nav, account, banner]) fill(part);
  const token = h("input", { type: "password", required: true, autocomplete: "current-password" });
  const submit = h("button", { class: "solid" }, "Sign in");
  const errors = h("div", {}, reason && failure(reason));
  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    setToken(token.value);
    busy(submit, errors, navigate);
  };
  const hint = "The first start prints one. To make another: isobar token create --user NAME";
  page.replaceChildren(
    h(
      "form",
      { class: "narrow", onsubmit },
      card("Sign in", field("API token", token, hint), errors, h("div", {}, submit)),
    ),
  );
  token.focus();
}

addEventListener("hashchange", navigate);
addEventListener("signed-out", () => signOut("The token is unknown or revoked."));
navigate();
