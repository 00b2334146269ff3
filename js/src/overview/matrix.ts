// The score of every pair, as the lower half of a table.
import { VERMILION } from "posim:palette";
import { choice, fill, h, swatch } from "../shared/dom";
import { count, decimal } from "../shared/format";
import type { Pairs } from "./data";

const MOST_WITH_NUMBERS = 24;
const LONGEST_HEADING = 8;
const STEPS: Record<string, [number, number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

function shade(value: number): string {
  const colour = value < 0 ? VERMILION : "var(--posim-accent)";
  const strength = Math.round(55 * Math.min(Math.abs(value) || 0, 1));
  return `color-mix(in srgb, ${colour} ${strength}%, var(--posim-background))`;
}

export class Matrix {
  readonly element: HTMLElement;
  private readonly table = h("table", { class: "posim-matrix", "aria-label": "Every pair" });
  private readonly legend = h("div", { class: "posim-row posim-muted" });
  private readonly status = h("p", { role: "status" });
  private measure = 0;

  /** Builds the matrix. `open` is missing where there is no kernel to open a pair with. */
  constructor(
    private readonly pairs: Pairs,
    open?: (a: number, b: number) => void,
  ) {
    const options = pairs.measures.map(({ key, name }): [string, string] => [key, name]);
    const { element, select } = choice("Score", options, () => {
      this.measure = select.selectedIndex;
      this.draw();
    });
    const hint = open ? "Pick a cell to open that pair." : "Pick a cell for all its scores.";
    fill(this.status, h("span", { class: "posim-muted" }, hint));
    const onCell = (type: string, act: (a: number, b: number, event: Event) => void) =>
      this.table.addEventListener(type, (event) => {
        const cell = (event.target as Element).closest<HTMLElement>("[data-pair]");
        const [a, b] = (cell?.dataset.pair ?? "").split(" ").map(Number);
        if (cell) act(a, b, event);
      });
    onCell("click", (a, b) => {
      fill(this.status, this.described(a, b));
      open?.(a, b);
    });
    onCell("pointerover", (a, b) => this.cell(a, b)?.setAttribute("title", this.described(a, b)));
    onCell("focusin", (a, b) => {
      this.table.querySelector('[tabindex="0"]')?.setAttribute("tabindex", "-1");
      this.cell(a, b)?.setAttribute("tabindex", "0");
    });
    onCell("keydown", (a, b, event) => {
      const step = STEPS[(event as KeyboardEvent).key];
      if (!step) return;
      event.preventDefault();
      this.cell(a + step[1], b + step[0])?.focus();
    });
    this.element = h(
      "section",
      { class: "posim-pairs" },
      h("div", { class: "posim-row" }, h("h2", {}, "Every pair"), element),
      h("div", { class: "posim-scroll" }, this.table),
      this.legend,
      this.status,
    );
    this.draw();
  }

  private cell(a: number, b: number): HTMLElement | null {
    return this.table.querySelector(`[data-pair="${a} ${b}"]`);
  }

  private index(a: number, b: number): number {
    return a * this.pairs.names.length - (a * (a + 1)) / 2 + b - a - 1;
  }

  private described(a: number, b: number): string {
    const { names, measures, compared, opposed } = this.pairs;
    const pair = this.index(a, b);
    const scores = measures
      .filter(({ values }) => !Number.isNaN(values[pair]))
      .map(({ name, values }) => `${name} ${decimal(values[pair])}`);
    const against = opposed[pair] ? " They are opposed." : "";
    const found = `${scores.join(", ") || "no score"}, on ${count(compared[pair], "item")}`;
    return `${names[a]} and ${names[b]}: ${found}.${against}`;
  }

  private draw(): void {
    const { names, measures, opposed } = this.pairs;
    const { key, meaning, values } = measures[this.measure];
    const isRoomy = names.length <= MOST_WITH_NUMBERS;
    const isNumbered = isRoomy && names.some((name) => name.length > LONGEST_HEADING);
    const cell = (a: number, b: number) => {
      const value = values[this.index(a, b)];
      const mark = opposed[this.index(a, b)] ? "!" : "";
      const text = Number.isNaN(value) ? "–" : mark + (isRoomy ? decimal(value, 2) : "");
      const attributes = {
        type: "button",
        tabindex: b === 1 ? 0 : -1,
        "data-pair": `${a} ${b}`,
        "data-score": key,
        "aria-label": `${names[a]} and ${names[b]}: ${decimal(value)}`,
        style: `background: ${shade(value)}`,
      };
      return h("td", {}, h("button", attributes, text));
    };
    const rows = names.map((name, b) =>
      h(
        "tr",
        {},
        h("th", { scope: "row", title: name }, isNumbered ? `(${b + 1}) ${name}` : name),
        ...names.slice(0, b).map((_, a) => cell(a, b)),
      ),
    );
    const heads = names
      .slice(0, -1)
      .map((name, a) => h("th", { scope: "col" }, h("span", {}, isNumbered ? `(${a + 1})` : name)));
    this.table.toggleAttribute("data-dense", !isRoomy);
    fill(this.table, ...rows.slice(isNumbered ? 0 : 1), h("tr", {}, h("td"), ...heads));
    const levels = values.some((value) => value < -0.05) ? [-1, 0.1, 0.5, 1] : [0.1, 0.5, 1];
    fill(
      this.legend,
      ...levels.map((level) => swatch(shade(level), String(level).replace("-", "−"))),
      opposed.some(Boolean) && h("span", {}, "! opposed"),
      values.some(Number.isNaN) && h("span", {}, "– no score"),
      h("p", {}, meaning),
    );
  }
}
