import { get, repeat } from "./api.js";
import { fill, h } from "./dom.js";
import { number } from "./format.js";
import { badge, card, failure, heading, stat, table } from "./parts.js";

const REFRESH_MS = 2000;

/** @param {View} view */
export function clusterPage({ root, signal }) {
  const body = h("div", { class: "stack" });
  fill(root, heading("Cluster", null), body);
  repeat(
    REFRESH_MS,
    signal,
    async () => fill(body, draw(await get("cluster", signal))),
    (error) => fill(body, failure(error)),
  );
}

function draw(/** @type {Cluster} */ { self, store, members, orphanedSessions }) {
  /** @type {Column<Cluster["members"][number]>[]} */
  const columns = [
    { title: "Node", cell: ({ node }) => [node, node === self && h("span", { class: "quiet" }, " (this one)")] },
    { title: "Status", cell: ({ status, reachable }) => badge(reachable ? status : "unreachable") },
    { title: "Sessions", numeric: true, cell: ({ sessions }) => (sessions === null ? "unknown" : number(sessions)) },
  ];
  const figures = [
    stat("Nodes reachable", `${members.filter(({ reachable }) => reachable).length} of ${members.length}`),
    stat("Store", h("span", { class: store !== "ok" && "loss" }, store === "ok" ? "Working" : "Unavailable")),
    stat("Waiting for a node", orphanedSessions === null ? "Unknown" : number(orphanedSessions)),
  ];
  return [
    h("div", { class: "stats" }, figures),
    card("Members, oldest first", table(columns, members, "This node has not joined a cluster yet.")),
  ];
}
