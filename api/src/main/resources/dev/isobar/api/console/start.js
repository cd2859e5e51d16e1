// The form that starts a session, a schedule or a backtest. The strategy's own part is built from its configFields.

import { get, list, post } from "./api.js";
import { fill, h } from "./dom.js";
import { cityName } from "./format.js";
import { busy, card, empty, field, heading } from "./parts.js";

/**
 * @typedef {object} Kind
 * @property {string} title
 * @property {ConfigField["group"]} group
 * @property {(view: View) => Promise<(strategy: Strategy) => Child>} fields
 * @property {(values: FormData) => object} body
 * @property {(id: string) => string} leadsTo
 */

const LIMITS = {
  maxOrderUsd: "Largest order",
  maxExposureUsd: "Most at stake",
  maxLossUsd: "Pause at a loss of",
  maxOpenOrders: "Most open orders",
  maxOrdersPerMinute: "Most orders a minute",
};

/** @type {Record<string, Kind>} */
const KINDS = {
  session: {
    title: "Start a session",
    group: "live",
    fields: async ({ me, signal }) => {
      /** @type {Page<Session>} */
      const { items } = await get("sessions?status=running&limit=100", signal);
      const events = [...new Set(items.flatMap(({ event }) => event ?? []))];
      const slug = h("input", {
        name: "event",
        required: true,
        list: "events",
        value: events[0],
        placeholder: "highest-temperature-in-london-on-june-11-2026",
      });
      const event = h(
        "div",
        { class: "wide" },
        field("Event", slug, "The last part of its address on Polymarket."),
        h(
          "datalist",
          { id: "events" },
          events.map((value) => h("option", { value })),
        ),
      );
      const common = tradingFields(me);
      return ({ style }) => [style !== "class" && event, common];
    },
    body: (values) => ({ event: values.get("event"), ...tradingBody(values) }),
    leadsTo: (id) => `#/sessions/${encodeURIComponent(id)}`,
  },
  schedule: {
    title: "Add a schedule",
    group: "live",
    fields: async ({ me, signal }) => {
      const fields = [choices("Cities", "cities", await list("cities", signal), cityName), tradingFields(me)];
      return () => fields;
    },
    body: (values) => ({ cities: values.getAll("cities"), ...tradingBody(values) }),
    leadsTo: () => "#/schedules",
  },
  backtest: {
    title: "Run a backtest",
    group: "backtest",
    fields: async ({ signal }) => {
      const datasets = await list("datasets", signal);
      const presets = ["realistic", "ideal", "worst-case"].map((name) => h("option", {}, name));
      const none = h(
        "div",
        { class: "wide" },
        empty("There is no data yet. Put recordings or price files in datasets/ of the data folder."),
      );
      const fields = [
        datasets.length > 0 ? choices("Data", "data", datasets, (id) => id) : none,
        field("Fills", h("select", { name: "preset" }, presets)),
      ];
      return () => fields;
    },
    body: (values) => ({ data: values.getAll("data"), preset: values.get("preset") }),
    leadsTo: (id) => `#/backtests?compare=${encodeURIComponent(id)}`,
  },
};

/** @param {View} view */
export async function startPage(view) {
  const { root, id, query, signal } = view;
  if (!Object.hasOwn(KINDS, id)) throw new Error("There is no such form.");
  const kind = KINDS[id];
  const [all, fieldsFor] = await Promise.all([
    /** @type {Promise<Strategy[]>} */ (list("strategies", signal)),
    kind.fields(view),
  ]);
  const strategies = all.filter(({ error, style }) => !error && (id !== "schedule" || style !== "class"));
  const options = strategies.map((strategy) =>
    h(
      "option",
      { value: strategy.id, selected: strategy.id === query.get("strategy") },
      `${strategy.name} (${strategy.id})`,
    ),
  );
  const picker = h("select", { name: "strategy", onchange: draw }, options);
  const cash = field(
    "Cash",
    h("input", { name: "cash", type: "number", min: 0.01, step: "any", placeholder: "1000" }),
    id === "session" && view.me.live ? "If this is empty, a live session takes up to the whole balance." : undefined,
  );
  const [own, config, errors] = [h("div", { class: "fields" }), h("div", { class: "fields" }), h("div")];
  const submit = h("button", { class: "solid" }, kind.title);
  const chosen = () => strategies[picker.selectedIndex];
  const configFields = () => chosen().configFields.filter(({ group }) => group === "common" || group === kind.group);

  function draw() {
    own.replaceChildren(...h("div", {}, fieldsFor(chosen()), cash).childNodes);
    config.replaceChildren(
      ...(configFields().length > 0 ? configFields().map(configInput) : [empty("This strategy has no settings.")]),
    );
  }

  async function start() {
    const values = new FormData(form);
    const given = configFields().flatMap(({ key, type }) => {
      const text = values.get(`config.${key}`);
      return text === "" ? [] : [[key, type === "number" ? Number(text) : text]];
    });
    /** @type {{ id: string }} */
    const made = await post(`${id}s`, {
      strategy: picker.value,
      config: Object.fromEntries(given),
      cash: numberOf(values, "cash"),
      ...kind.body(values),
    });
    location.hash = kind.leadsTo(made.id);
  }

  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    busy(submit, errors, start);
  };
  const form = h(
    "form",
    { class: "stack", onsubmit },
    card("What to run", field("Strategy", picker), own),
    card("The strategy's settings", config),
    errors,
    h("div", {}, submit),
  );
  draw();
  fill(root, heading(kind.title, null), form);
}

function configInput(/** @type {ConfigField} */ { key, label, type, min, max, placeholder, default: initial }) {
  const name = `config.${key}`;
  if (type === "boolean")
    return field(
      label,
      h(
        "select",
        { name },
        [false, true].map((value) => h("option", { selected: value === initial }, `${value}`)),
      ),
    );
  // Any step, because a browser would refuse a default that is off its own field's grid.
  return field(
    label,
    h("input", {
      name,
      value: `${initial ?? ""}`,
      placeholder,
      ...(type === "number" && { type, min, max, step: "any" }),
    }),
  );
}

/** @param {string} legend @param {string} name @param {{ id: string }[]} items @param {(id: string) => string} label */
function choices(legend, name, items, label) {
  const boxes = items.map(({ id }) =>
    h("label", {}, h("input", { type: "checkbox", name, value: id, checked: items.length === 1 }), label(id)),
  );
  return h("fieldset", { class: "wide" }, h("legend", {}, legend), h("div", { class: "choices" }, boxes));
}

function tradingFields(/** @type {Caller} */ me) {
  return [
    field("Name", h("input", { name: "id", placeholder: "Optional" })),
    field(
      "Mode",
      h(
        "select",
        { name: "mode" },
        h("option", { value: "paper" }, "Paper"),
        me.live && h("option", { value: "live" }, "Live, with real money"),
      ),
    ),
    Object.entries(LIMITS).map(([name, label]) =>
      field(
        label,
        h("input", { name, type: "number", min: 0, step: name.endsWith("Usd") ? "any" : 1, placeholder: "No limit" }),
      ),
    ),
  ];
}

function tradingBody(/** @type {FormData} */ values) {
  return {
    id: values.get("id") || null,
    mode: values.get("mode"),
    limits: Object.fromEntries(Object.keys(LIMITS).map((name) => [name, numberOf(values, name)])),
  };
}

/** @param {FormData} values @param {string} name */
function numberOf(values, name) {
  return values.get(name) ? Number(values.get(name)) : null;
}
