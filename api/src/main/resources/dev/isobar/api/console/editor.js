// A plain textarea, so that keyboards, screen readers and phones all work, over a copy of its text that carries the marks.

import { fill, h } from "./dom.js";

/** @param {string} source @param {string} fileName @param {boolean} editable @param {() => void} onEdit */
export function editor(source, fileName, editable, onEdit) {
  const backdrop = h("div", { class: "backdrop", "aria-hidden": "true" });
  const area = h("textarea", {
    "aria-label": `Source of ${fileName}`,
    wrap: "off",
    spellcheck: "false",
    autocapitalize: "off",
    readonly: !editable,
  });
  const problems = h("ul", { class: "problems" });
  area.value = source;
  area.addEventListener("input", () => {
    mark([]);
    onEdit();
  });
  area.addEventListener("scroll", () => backdrop.scrollTo(area.scrollLeft, area.scrollTop));

  function mark(/** @type {Diagnostic[]} */ diagnostics) {
    const lines = area.value.split("\n");
    const here = diagnostics.filter(({ file }) => file === fileName);
    fill(
      backdrop,
      lines.map((text, i) =>
        markedLine(
          text,
          here.find(({ line }) => line === i + 1),
        ),
      ),
    );
    backdrop.scrollTo(area.scrollLeft, area.scrollTop);
    fill(
      problems,
      diagnostics.map((found) =>
        h(
          "li",
          {},
          h(
            "button",
            { type: "button", class: "plain", disabled: found.file !== fileName, onclick: () => jumpTo(found) },
            `${found.file}:${found.line}:${found.column} ${found.message}`,
          ),
        ),
      ),
    );
  }

  function jumpTo(/** @type {Diagnostic} */ { line, column }) {
    const offset = area.value.split("\n", line - 1).reduce((sum, text) => sum + text.length + 1, column - 1);
    area.focus();
    area.setSelectionRange(offset, offset);
    area.scrollTop = (area.scrollHeight * line) / backdrop.childElementCount - area.clientHeight / 2;
  }

  mark([]);
  return {
    element: h("div", {}, h("div", { class: "editor" }, backdrop, area), problems),
    text: () => area.value,
    mark,
  };
}

/** @param {string} text @param {Diagnostic | undefined} found */
function markedLine(text, found) {
  if (!found) return h("div", {}, text);
  const start = found.column - 1;
  const end = start + (/^[\w$]+/.exec(text.slice(start))?.[0].length ?? 1);
  return h(
    "div",
    { class: "faulty" },
    text.slice(0, start),
    h("mark", {}, text.slice(start, end)),
    text.slice(end),
    h("em", {}, found.message.split("\n")[0]),
  );
}
