// A Plot of posim_nb/experiments/plots.py as SVG. Altair draws the same description in ps.charts.
import { fill, h } from "../shared/dom";
import type { Tooltip } from "../shared/tooltip";
import type { Plot, Point } from "./data";
import { axes, curve, svg } from "./plot-marks";
import { formatted, linear, type Scale, type Span, ticks } from "./scales";

/** How near the pointer must be to a point, in pixels. */
const REACH = 24;
const STEPS: Record<string, [along: number, across: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** The present scores: the marker's place on each axis, and the series that they belong to. */
export interface Present {
  x?: number;
  y: number | null;
  series?: string;
}

interface Drawn {
  x: Scale;
  y: Scale;
  lines: Point[][];
  groups: SVGElement[];
  marker: SVGElement;
  ring: SVGElement;
}

export class PlotView {
  readonly element = h("div", { class: "posim-pg-plot", tabindex: 0, role: "application" });
  private readonly spoken = h("span", { class: "posim-spoken", "aria-live": "polite" });
  private readonly observer = new ResizeObserver(() => this.draw());
  private plot?: Plot;
  private present: Present = { y: null };
  private drawn?: Drawn;
  private cursor: [line: number, point: number] = [0, -1];

  constructor(private readonly tooltip: Tooltip) {
    const { element } = this;
    this.observer.observe(element);
    for (const type of ["pointermove", "pointerdown"] as const) {
      element.addEventListener(type, (event) => this.explain(this.nearest(event)));
    }
    element.addEventListener("blur", () => this.explain());
    element.addEventListener("pointerleave", ({ pointerType }) => {
      if (pointerType !== "touch") this.explain(); // a finger leaves as soon as it has tapped
    });
    element.addEventListener("keydown", (event) => this.press(event));
  }

  show(plot: Plot, present: Present): void {
    this.present = present;
    if (plot === this.plot) this.mark();
    else {
      this.plot = plot;
      this.draw();
    }
  }

  destroy(): void {
    this.observer.disconnect();
  }

  private draw(): void {
    const { plot, element } = this;
    const { clientWidth: width, clientHeight: height } = element;
    if (!plot || !width || !height) return;
    const em = Number.parseFloat(getComputedStyle(element).fontSize);
    const ends = plot.points.flatMap(({ low, high }) => [low, high]);
    const [low, high] = [Math.min(...ends), Math.max(...ends)];
    const margin = plot.spread === "bars" ? (high - low) / 12 : 0;
    const flat = high - low < 1e-9;
    const span: Span = flat ? [Math.min(low, 0), Math.max(high, 1)] : [low - margin, high + margin];
    const y = linear(span, [height - 3 * em, em / 2]);
    const marks = ticks(y.domain, Math.min(6, height / (3 * em)));
    const widest = Math.max(...marks.map((value) => formatted(value, ",.4~f").length));
    const x = linear(plot.span, [(1.9 + 0.62 * widest) * em, width - 1.5 * em]);

    const lines = plot.series.map(({ name }) =>
      plot.points.filter((point) => point[plot.by.column] === name),
    );
    const groups = plot.series.map((series, k) => curve(plot, series, lines[k], x, y, em));
    const marker = svg("g", { class: "posim-pg-marker" });
    const ring = svg("circle", { class: "posim-pg-ring", r: 0 });
    const picture = svg("svg", { width, height }, axes(plot, x, y, marks, em), ...groups);
    picture.append(marker, ring);
    fill(element, picture, this.spoken);
    const title = `${plot.y_title} against ${plot.x.title.toLowerCase()}`;
    element.setAttribute("aria-label", `${title}. Arrow keys move among the points.`);
    this.drawn = { x, y, lines, groups, marker, ring };
    this.mark();
  }

  private mark(): void {
    if (!this.drawn) return;
    const { x, y, groups, marker } = this.drawn;
    const { present } = this;
    for (const group of groups) {
      const other = present.series !== undefined && group.dataset.series !== present.series;
      group.classList.toggle("posim-pg-other", other);
      if (!other && group.nextSibling !== marker) marker.before(group); // on top of the others
    }
    const [[left, right], [bottom, top]] = [x.range, y.range];
    const cx = x(present.x ?? 0);
    const exact = y(present.y ?? 0);
    const cy = Math.max(top, Math.min(bottom, exact));
    const beyond = Math.abs(cy - exact) > 1;
    const [placed, scored] = [present.x !== undefined, present.y !== null];
    fill(
      marker,
      placed && svg("path", { d: `M${cx} ${top}V${bottom}` }),
      scored && !beyond && svg("path", { d: `M${left} ${cy}H${right}` }),
      placed && scored && svg("circle", { cx, cy, "data-beyond": String(beyond) }),
    );
  }

  private place(point: Point): [number, number] {
    const { x, y } = this.drawn as Drawn;
    return [x(Number(point[(this.plot as Plot).x.column])), y(point.mean)];
  }

  private nearest({ clientX, clientY }: PointerEvent): Point | undefined {
    const { left, top } = this.element.getBoundingClientRect();
    let [found, least]: [Point | undefined, number] = [undefined, REACH];
    for (const point of this.drawn?.lines.flat() ?? []) {
      const [x, y] = this.place(point);
      const distance = Math.hypot(left + x - clientX, top + y - clientY);
      if (distance < least) [found, least] = [point, distance];
    }
    return found;
  }

  private press(event: KeyboardEvent): void {
    const step = STEPS[event.key];
    if (!step || !this.drawn) return;
    event.preventDefault();
    event.stopPropagation();
    const within = (k: number, list: unknown[]) => Math.max(0, Math.min(list.length - 1, k));
    const { lines } = this.drawn;
    const line = within(this.cursor[0] + step[1], lines);
    this.cursor = [line, within(this.cursor[1] + step[0], lines[line])];
    this.spoken.textContent = this.explain(lines[line][this.cursor[1]]).join(", ");
  }

  /** Shows a point's tooltip, or none, and returns its lines. */
  private explain(point?: Point): string[] {
    this.drawn?.ring.setAttribute("r", point ? "7" : "0");
    if (!point) {
      this.tooltip.hide();
      return [];
    }
    const [x, y] = this.place(point);
    this.drawn?.ring.setAttribute("transform", `translate(${x} ${y})`);
    const lines = (this.plot as Plot).tips
      .filter(({ column }) => point[column] !== null)
      .map(({ column, title, form }) => `${title}: ${formatted(point[column], form)}`);
    const { left, top } = this.element.getBoundingClientRect();
    const at = { clientX: left + x, clientY: top + y };
    this.tooltip.show(at, ...lines.map((line) => h("div", {}, line)));
    return lines;
  }
}
