// The model against the market, the ensemble's spread, and one bracket's depth. Each is a few bars, so each is plain HTML.

import { fill, h } from "./dom.js";
import { number } from "./format.js";
import { card, empty } from "./parts.js";

const BIN_DEGREES = 0.5;
const LEVELS_SHOWN = 5;

export function marketCards() {
  const [chances, spread, depth] = [h("div"), h("div"), h("div")];
  const element = h(
    "div",
    { class: "pair", hidden: true },
    card("Model and market", chances),
    h("div", { class: "stack" }, card("Ensemble spread", spread), card("Book depth", depth)),
  );
  /** @type {Map<string, string>} */
  const labels = new Map();
  /** @type {Market} */
  let market = { brackets: [], weather: null };
  let chosenId = "";

  function show(/** @type {Market} */ latest) {
    market = latest;
    element.hidden = market.brackets.length === 0;
    if (element.hidden) return;
    for (const { marketId, label } of market.brackets) labels.set(marketId, label);
    const dearest = market.brackets.reduce((best, next) => ((mid(next) ?? 0) > (mid(best) ?? 0) ? next : best));
    const chosen = market.brackets.find(({ marketId }) => marketId === chosenId) ?? dearest;
    fill(chances, chanceBars(market.brackets, chosen, choose));
    fill(spread, market.weather ? histogram(market.weather) : empty("This session has no forecast."));
    fill(depth, ladder(chosen));
  }

  function choose(/** @type {string} */ marketId) {
    chosenId = marketId;
    show(market);
  }

  return { element, show, label: (/** @type {string} */ marketId) => labels.get(marketId) ?? marketId };
}

function mid(/** @type {Bracket} */ { bids, asks }) {
  const [bid, ask] = [(bids[0] ?? asks[0])?.[0], (asks[0] ?? bids[0])?.[0]];
  return bid === undefined ? null : (bid + ask) / 2;
}

/** @param {string} kind @param {number | null} value @param {number} scale @param {string} unit */
function bar(kind, value, scale, unit) {
  return h(
    "span",
    { class: `bar ${kind}`, "--share": (value ?? 0) / scale },
    value === null ? "–" : `${value.toFixed(1)}${unit}`,
  );
}

/** @param {Bracket[]} brackets @param {Bracket} chosen @param {(marketId: string) => void} choose */
function chanceBars(brackets, chosen, choose) {
  const percent = (/** @type {Bracket} */ { probability }) => (probability === null ? null : 100 * probability);
  const scale = Math.max(1, ...brackets.flatMap((bracket) => [percent(bracket) ?? 0, mid(bracket) ?? 0]));
  const hasModel = brackets.some(({ probability }) => probability !== null);
  const rows = brackets.map((bracket) =>
    h(
      "button",
      {
        type: "button",
        class: "chance",
        "data-key": bracket.marketId,
        "aria-pressed": `${bracket === chosen}`,
        onclick: () => choose(bracket.marketId),
      },
      h("span", {}, bracket.label),
      h("span", {}, hasModel && bar("model", percent(bracket), scale, "%"), bar("market", mid(bracket), scale, "¢")),
    ),
  );
  return [
    h(
      "p",
      { class: "legend" },
      hasModel && h("span", { class: "model" }, "Model probability"),
      h("span", { class: "market" }, "Market mid price"),
    ),
    rows,
  ];
}

function histogram(/** @type {Weather} */ { members, models, mean, iqr, bimodal, observedMax, unit }) {
  const degrees = (/** @type {number} */ value) => `${value.toFixed(1)}°${unit}`;
  const values = members.length > 0 ? members : Object.values(models);
  const low = Math.floor(Math.min(...values));
  const high = Math.floor(Math.max(...values)) + 1;
  const counts = Array.from({ length: (high - low) / BIN_DEGREES }, () => 0);
  for (const value of values) counts[Math.floor((value - low) / BIN_DEGREES)]++;
  const columns = counts.map((count, i) =>
    h("span", { "--share": count / Math.max(...counts), title: `${count} from ${degrees(low + i * BIN_DEGREES)}` }),
  );
  const summary = `${values.length} ${members.length > 0 ? "members" : "models"}, mean ${degrees(mean)}, middle half within ${degrees(iqr)}${bimodal ? ", in two camps" : ""}.`;
  return [
    h("div", { class: "histogram", role: "img", "aria-label": summary }, columns),
    h(
      "div",
      { class: "axis quiet" },
      [low, (low + high) / 2, high].map((value) => h("span", {}, `${value}°`)),
    ),
    h("p", { class: "quiet" }, summary, observedMax !== null && ` Highest so far: ${degrees(observedMax)}.`),
  ];
}

function ladder(/** @type {Bracket} */ { label, book, bids, asks }) {
  if (book !== "live")
    return empty(book === "stale" ? `The book of ${label} is stale.` : "This session has not asked for books.");
  const scale = Math.max(1, ...[bids, asks].flatMap((levels) => levels.slice(0, LEVELS_SHOWN).map(([, size]) => size)));
  const side = (/** @type {string} */ name, /** @type {Level[]} */ levels) =>
    h(
      "ol",
      { class: name, "aria-label": name },
      h("li", { class: "quiet" }, h("span", {}, `${name === "bids" ? "Bid" : "Ask"} (¢)`), h("span", {}, "Shares")),
      levels
        .slice(0, LEVELS_SHOWN)
        .map(([price, size]) =>
          h("li", { "--share": size / scale }, h("span", {}, number(price)), h("span", {}, number(Math.round(size)))),
        ),
    );
  return [
    h("p", { class: "quiet" }, `YES of ${label}. Choose a bracket to see its own.`),
    h("div", { class: "ladder" }, side("bids", bids), side("asks", asks)),
  ];
}
