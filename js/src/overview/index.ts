// Joins the overview's parts to anywidget's model, or to the stand-in of a saved page.
import { unpackAll } from "../shared/arrays";
import { button, fill, h } from "../shared/dom";
import { count } from "../shared/format";
import { connect } from "../shared/kernel";
import { follow, type Model, mountWith } from "../shared/model";
import { type Host, Nested } from "../shared/nested";
import { showStopped } from "../shared/stopped";
import { createRoot, watchTheme } from "../shared/theme";
import type { Data } from "./data";
import { Matrix } from "./matrix";
import { Paths } from "./paths";
import css from "./style.css";
import { ItemTable } from "./table";

interface State {
  _data: object;
  _selected: number;
  /** A reference to the SideBySide of the pair that is open. */
  _view?: string | null;
  _still?: string;
}

function render({ model, el, host }: { model: Model<State>; el: HTMLElement; host?: Host }) {
  const data = unpackAll<Data>(model.get("_data"));
  const root = createRoot("overview", css, model.get("_still"));
  root.tabIndex = -1; // a click between the controls must not leave the keys with the notebook
  const kernel = connect(model);
  kernel?.onStop(() => showStopped(root));
  const pick = (item: number) => {
    model.set("_selected", item);
    model.save_changes();
  };

  const pair = h("div");
  const pairTitle = h("h2", { role: "status" });
  const close = button("Close", () => {
    opened.hidden = true;
    kernel?.ask({ ask: "close" });
  });
  const pairHeading = h("div", { class: "posim-row" }, pairTitle, close);
  const opened = h("section", { hidden: true }, pairHeading, pair);
  const open = async (a: number, b: number) => {
    const title = `${data.pairs?.names[a]} and ${data.pairs?.names[b]}`;
    opened.hidden = false;
    fill(pairTitle, `Opening ${title}…`);
    opened.scrollIntoView({ block: "nearest" });
    try {
      await kernel?.ask({ ask: "open", a, b });
      fill(pairTitle, title);
    } catch (error) {
      fill(pairTitle, (error as Error).message);
    }
  };
  const nested = new Nested(pair, host);
  const nest = async () => {
    const [reference, isAsked] = [model.get("_view"), !opened.hidden];
    if (reference) opened.hidden = false;
    if ((await nested.show(reference)) && reference && isAsked)
      opened.scrollIntoView({ block: "nearest" });
  };

  const matrix = data.pairs && new Matrix(data.pairs, kernel && open);
  const isRanked = data.labels.length > 0 && data.lists.every(({ ranked }) => ranked);
  const paths = isRanked ? new Paths(data, pick) : undefined;
  const table = new ItemTable(data, pick);
  root.append(
    h(
      "header",
      {},
      h("h1", {}, data.sentence),
      ...data.lines.map((text) => h("p", { class: "posim-muted" }, text)),
      ...data.warnings.map((text) => h("p", { class: "posim-caution", role: "note" }, `⚠ ${text}`)),
    ),
    h("div", { class: "posim-pictures" }, matrix?.element, paths?.element),
    table.element,
    h(
      "details",
      { class: "posim-muted", hidden: !data.notes.length },
      h("summary", {}, count(data.notes.length, "note")),
      h("ul", {}, ...data.notes.map((text) => h("li", {}, text))),
    ),
    opened,
  );
  el.append(root);
  const update = () => {
    paths?.show(model.get("_selected"));
    table.mark(model.get("_selected"));
  };
  update();
  nest();
  root.toggleAttribute("data-ready", true);
  const stops = [
    follow(model, ["_selected"], update),
    follow(model, ["_view"], nest),
    watchTheme(root, () => {}),
  ];
  return () => {
    for (const stop of stops) stop();
    nested.close();
    kernel?.close();
    root.remove();
  };
}

export default { render };
export const mount = mountWith(render);
