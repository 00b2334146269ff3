// The paths of the leading items through the lists, or the path of the one that is picked.
import { CATEGORIES } from "posim:palette";
import { button, type Child, fill, h } from "../shared/dom";
import { whole } from "../shared/format";
import { type Data, type List, middle, valueIn } from "./data";

const ROW = 24;
const COLOURS = CATEGORIES.slice(0, 6); // yellow and grey make faint lines
const MOST_PATHS = 200;

/** Lines on a grid of cells, under the cells' own text. A point is in columns and rows. */
function lines(columns: number, rows: number, paths: [string, [number, number][]][]): SVGElement {
  const make = (tag: string, attributes: Record<string, string>) => {
    const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    return element;
  };
  const viewBox = `0 0 ${columns} ${rows}`;
  const svg = make("svg", { viewBox, preserveAspectRatio: "none", "aria-hidden": "true" });
  for (const [stroke, points] of paths) {
    svg.append(make("polyline", { style: `stroke: ${stroke}`, points: points.join(" ") }));
  }
  return svg;
}

export class Paths {
  readonly element: HTMLElement;
  private readonly title = h("h2");
  private readonly picture = h("div", { class: "posim-scroll" });
  private readonly key = h("p", { class: "posim-muted" });
  private readonly back: HTMLElement;
  private readonly amount: HTMLElement;
  private top: number;

  constructor(
    private readonly data: Data,
    private readonly pick: (item: number) => void,
  ) {
    this.top = Math.min(data.top, data.labels.length, MOST_PATHS);
    const most = Math.min(data.labels.length, MOST_PATHS);
    const input = h("input", { type: "number", min: 1, max: most, value: this.top });
    input.addEventListener("input", () => {
      if (!input.value || !input.validity.valid) return;
      this.top = input.valueAsNumber;
      this.show(-1);
    });
    this.amount = h("label", { class: "posim-field" }, "How many", input);
    this.back = button("Show the leaders", () => pick(-1));
    const heading = h("div", { class: "posim-row" }, this.title, this.amount, this.back);
    this.element = h("section", { class: "posim-paths" }, heading, this.picture, this.key);
  }

  show(item: number): void {
    this.amount.hidden = item >= 0;
    this.back.hidden = item < 0;
    if (item < 0) this.drawLeaders();
    else this.drawOne(item);
  }

  /** A bump chart. In each list the lines are in order, with a row each. */
  private drawLeaders(): void {
    const { lists, labels, consensus } = this.data;
    const items = Array.from({ length: this.top }, (_, item) => item);
    const rowsIn = lists.map((list) => {
      // An item that the list lacks keeps its own row, as it has neither risen nor fallen.
      const held = items.filter((item) => list.entry[item] >= 0);
      const sorted = [...held].sort((x, y) => middle(list, x) - middle(list, y));
      return items.map((item) => held[sorted.indexOf(item)] ?? item);
    });
    const colour = (item: number) => COLOURS[item % COLOURS.length];
    const at = (column: number, row: number, item: number, ...children: Child[]) => {
      const style = `grid-area: ${row + 2} / ${column + 1}; --posim-path: ${colour(item)}`;
      return h("span", { style, title: labels[item] }, ...children);
    };
    const stops = lists.flatMap((list, k) =>
      items.map((item) => at(k + 1, rowsIn[k][item], item, h("b", {}, valueIn(list, item) ?? "×"))),
    );
    const names = items.map((item) => {
      const name = button(labels[item], () => this.pick(item));
      return at(0, item, item, name);
    });
    const svg = lines(
      lists.length,
      items.length,
      items.map((item) => [
        colour(item),
        [
          [0, item + 0.5],
          ...rowsIn.map((rows, k): [number, number] => [k + 0.5, rows[item] + 0.5]),
        ],
      ]),
    );
    svg.style.gridArea = `2 / 2 / span ${items.length} / span ${lists.length}`;
    const heads = lists.map(({ name }, k) =>
      h("i", { style: `grid-area: 1 / ${k + 2}`, title: name }, name),
    );
    const widths = lists.map(({ name }) => Math.min(name.length, 12));
    const longest = Math.max(...widths, ...stops.map((stop) => stop.textContent.length + 4));
    const columns = `max-content repeat(${lists.length}, minmax(${longest}ch, 1fr))`;
    const style = `grid-template: auto repeat(${items.length}, ${ROW}px) / ${columns}`;
    fill(
      this.picture,
      h("div", { class: "posim-bumps", style }, svg, ...heads, ...names, ...stops),
    );
    fill(this.title, `The first ${this.top}${consensus ? " of the consensus" : ", by best place"}`);
    const lacks = stops.some((stop) => stop.textContent === "×") ? " ×: not in that list." : "";
    fill(this.key, `In order, not to scale.${lacks} Pick any item for its own path.`);
  }

  /** A bar for each list, from its top to its end, with the item's places marked. */
  private drawOne(item: number): void {
    const { lists, labels } = this.data;
    const longest = Math.max(...lists.map(({ size }) => size));
    const x = (place: number) => Math.sqrt(place / longest);
    const span = (from: number, to: number) =>
      `left: ${100 * x(from)}%; width: ${100 * (x(to) - x(from))}%`;
    const points: [number, number][] = [];
    const rows = lists.flatMap((list, k) => {
      const entry = list.entry[item];
      const [from, to] = [list.first[entry] - 1, list.last[entry]];
      if (entry >= 0) points.push([(x(from) + x(to)) / 2, k + 0.5]);
      const mark = entry >= 0 && h("b", { style: span(from, to) });
      const cells = [
        h("i", { title: list.name }, list.name),
        h("div", {}, h("span", { style: span(0, list.size) }), mark),
        h("p", {}, h("b", {}, valueIn(list, item)), h("small", {}, standing(list, entry))),
      ];
      for (const [column, cell] of cells.entries())
        cell.style.gridArea = `${k + 1} / ${column + 1}`;
      return cells;
    });
    const svg = lines(1, lists.length, [["var(--posim-accent)", points]]);
    svg.style.gridArea = `1 / 2 / span ${lists.length}`;
    fill(this.picture, h("div", { class: "posim-path" }, ...rows, svg));
    fill(this.title, labels[item]);
    fill(
      this.key,
      "Each bar is a list, with its top at the left and given more room. A wide mark is a tie.",
    );
  }
}

/** Where an entry stands in its list, in so far as its value does not say so. */
function standing({ first, last, values, size }: List, entry: number): string {
  if (entry < 0) return "not listed";
  const [from, to] = [first[entry], last[entry]];
  const places = from === to ? whole(from) : `${whole(from)}–${whole(to)}`;
  const saysPlace = Math.abs(Number.parseInt(values[entry].replace("=", ""), 10) - from) < 2;
  return saysPlace ? ` of ${whole(size)}` : ` (${places} of ${whole(size)})`;
}
