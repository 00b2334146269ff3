// The chart, with its choice of measure, its legend and what there is to say about it.
import { button, choice, fill, h } from "../shared/dom";
import { whole } from "../shared/format";
import type { Tooltip } from "../shared/tooltip";
import type { Chart, Choices, Choose, Frame, Stage } from "./data";
import { LevelTable } from "./level-table";
import { PlotView } from "./plot";
import { seriesKey } from "./plot-marks";

/** The levels of a built-in tree whose schemes are well apart. */
const LARGER = 8;
const OVERLAPS = {
  small: "The curves overlap: with so few items, luck outweighs the scheme.",
  all: "The bands overlap: here, runs of one scheme differ as much as the schemes do.",
  ends: "Top-down and bottom-up overlap: the two ends of this ranking hold equal information.",
};

export class ChartPanel {
  readonly element: HTMLElement;
  private readonly plot: PlotView;
  private readonly table: LevelTable;
  private readonly refusal = h("p", { class: "posim-muted posim-pg-refusal" });
  private readonly keys = h("div", { class: "posim-row posim-pg-keys" });
  private readonly caption = h("p", { class: "posim-muted posim-pg-caption" });
  private readonly why = h("p");
  private readonly larger: HTMLElement;
  private readonly overlap: HTMLElement;
  private readonly asTable = button("Table", () => this.toggleTable());
  private readonly measure;
  private state?: [Chart | null, Frame, Choices];
  private drawn?: unknown;

  constructor(
    private readonly stage: Stage,
    tooltip: Tooltip,
    choose: Choose,
  ) {
    const options = stage.measures.map(({ key, name }): [string, string] => [key, name]);
    this.measure = choice("Chart", options, (_measure) => choose({ _measure }));
    this.plot = new PlotView(tooltip);
    this.table = new LevelTable(stage);
    this.asTable.ariaPressed = "false";
    this.larger = button(`Try ${whole(2 ** LARGER - 1)} items`, () => choose({ _levels: LARGER }));
    this.overlap = h("div", { class: "posim-pg-overlap" }, this.why, this.larger);
    const heading = h("div", { class: "posim-row" }, this.measure.element, this.asTable);
    this.element = h(
      "section",
      { class: "posim-pg-chart" },
      this.plot.element,
      this.refusal,
      this.table.element,
      h("div", { class: "posim-pg-aside" }, heading, this.keys, this.caption, this.overlap),
    );
  }

  show(chart: Chart | null, frame: Frame, choices: Choices): void {
    this.state = [chart, frame, choices];
    const key = choices._measure;
    this.measure.select.value = key;
    const swapped = frame.setting.mode === "swap" ? this.placeOfSwap(frame) : undefined;
    const index = this.stage.measures.findIndex((measure) => measure.key === key);
    const plot = chart?.plots?.[key];
    const rows = this.asTable.ariaPressed === "true" ? chart?.rows : undefined;
    this.element.toggleAttribute("data-done", Boolean(chart?.done));
    this.element.toggleAttribute("data-table", Boolean(rows));
    this.asTable.hidden = !chart?.rows;
    this.table.show(rows, swapped);
    this.plot.element.hidden = !plot || Boolean(rows);
    this.refusal.hidden = Boolean(plot || rows);

    const lacking = `This order has no ${this.stage.measures[index].name}. Choose another measure.`;
    const wanted = plot ?? (chart?.done ? (chart.refusal ?? lacking) : "Running the experiment…");
    if (wanted !== this.drawn) {
      this.drawn = wanted;
      if (typeof wanted === "string") fill(this.refusal, wanted);
      fill(this.caption, plot && chart?.caption);
      fill(this.keys, ...(plot && plot.series.length > 1 ? plot.series.map(seriesKey) : []));
      this.explainOverlap(key === "inversions" ? null : chart?.overlap, choices._levels);
    }
    const { mode, fraction, scheme } = frame.setting;
    const where = mode === "swap" ? { x: swapped } : { x: fraction, series: scheme };
    if (plot) this.plot.show(plot, { ...where, y: frame.values[index] });
  }

  destroy(): void {
    this.plot.destroy();
  }

  /** If just two items have changed places: their distance in a ranking, or else their level. */
  private placeOfSwap({ place }: Frame): number | undefined {
    const pair = place?.filter((spot, item) => spot !== item);
    if (pair?.length !== 2) return undefined;
    const [x, y] = pair;
    const { ranking, level } = this.stage;
    if (ranking) return Math.abs(ranking[0][x] - ranking[0][y]);
    return level[x] === level[y] ? level[x] : undefined;
  }

  private explainOverlap(overlap: Chart["overlap"], levels: number): void {
    this.overlap.hidden = !overlap;
    this.larger.hidden = !levels;
    this.why.textContent = overlap ? OVERLAPS[levels ? "small" : overlap] : "";
  }

  private toggleTable(): void {
    this.asTable.ariaPressed = String(this.asTable.ariaPressed !== "true");
    if (this.state) this.show(...this.state);
  }
}
