import { h } from "../shared/dom";
import type { Rows } from "./state";

/** A few rows as a table. One that is too wide scrolls, by the keyboard too. */
export function rows({ caption, headers, cells, depths }: Rows): HTMLElement {
  const body = cells.map((row, at) => {
    const made = row.map((text) => h("td", { title: text }, text));
    if (depths[at]) made[0].style.textIndent = `${depths[at] * 1.2}em`;
    return h("tr", {}, ...made);
  });
  const head = h("tr", {}, ...headers.map((text) => h("th", { scope: "col", title: text }, text)));
  const table = h("table", {}, h("thead", {}, head), h("tbody", {}, ...body));
  return h(
    "figure",
    { class: "posim-rows" },
    h("figcaption", {}, caption),
    h("div", { tabindex: 0, role: "group", "aria-label": caption }, table),
  );
}
