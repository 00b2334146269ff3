// The parts of a plot, as SVG.
import { type Child, fill, h } from "../shared/dom";
import type { Plot, Point, Series } from "./data";
import { formatted, type Scale, ticks } from "./scales";

/** Vega's shapes, in a square from −1 to 1. */
const SHAPES: Record<string, string> = {
  circle: "M-1 0a1 1 0 1 0 2 0a1 1 0 1 0-2 0",
  square: "M-.9-.9h1.8v1.8h-1.8z",
  "triangle-up": "M0-1.1L1.1.9h-2.2z",
  diamond: "M0-1.2L1.2 0 0 1.2-1.2 0z",
  cross: "M-.4-1h.8v.6h.6v.8h-.6v.6h-.8v-.6h-.6v-.8h.6z",
};

export function svg(
  tag: string,
  attributes: Record<string, string | number>,
  ...children: Child[]
) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  fill(element, ...children);
  return element;
}

function symbol({ shape, colour }: Series, x: number, y: number, size: number): SVGElement {
  const transform = `translate(${x} ${y}) scale(${size})`;
  return svg("path", { d: SHAPES[shape], fill: colour, transform });
}

export function seriesKey(series: Series): HTMLElement {
  const mark = svg(
    "svg",
    { viewBox: "-6 -6 12 12", "aria-hidden": "true" },
    symbol(series, 0, 0, 5),
  );
  return h("span", { class: "posim-key" }, mark, series.name);
}

export function axes(plot: Plot, x: Scale, y: Scale, marks: number[], em: number): SVGElement {
  const [[left, right], [bottom, top]] = [x.range, y.range];
  const text = (words: string, at: number[], anchor = "middle", turn = 0) =>
    svg("text", { transform: `translate(${at}) rotate(${turn})`, "text-anchor": anchor }, words);
  const room = right - left;
  const stride = Math.ceil(((plot.ticks?.length ?? 0) * 2.4 * em) / room);
  const along =
    plot.ticks?.filter((_, k) => k % stride === 0) ?? ticks(x.domain, Math.min(5, room / (4 * em)));
  const grid = [
    ...marks.map((value) => `M${left} ${y(value)}H${right}`),
    ...(plot.ticks ? [] : along.map((value) => `M${x(value)} ${top}V${bottom}`)),
  ];
  return svg(
    "g",
    { class: "posim-pg-axes" },
    svg("path", { d: `M${left} ${top}V${bottom}H${right}${grid.join("")}` }),
    ...marks.map((value) => text(formatted(value, ",.4~f"), [left - 6, y(value)], "end")),
    ...along.map((value) => text(formatted(value, plot.x.form), [x(value), bottom + em])),
    text(plot.x.title, [Math.min((left + right) / 2, right / 2 + 2 * em), bottom + 2.3 * em]),
    text(plot.y_title, [0.6 * em, (top + bottom) / 2], "middle", -90),
  );
}

export function curve(plot: Plot, series: Series, points: Point[], x: Scale, y: Scale, em: number) {
  const across = (point: Point) => x(Number(point[plot.x.column]));
  const through = (key: "low" | "mean" | "high") => points.map((p) => `${across(p)} ${y(p[key])}`);
  const { colour } = series;
  const band = `M${[...through("low"), ...through("high").reverse()].join("L")}Z`;
  const bars = points.map((point) => `M${across(point)} ${y(point.low)}V${y(point.high)}`);
  return svg(
    "g",
    { "data-series": series.name },
    plot.spread === "band"
      ? svg("path", { d: band, fill: colour, "fill-opacity": 0.25 })
      : svg("path", { d: bars.join(""), stroke: colour, "stroke-width": em / 8 }),
    svg("path", {
      d: `M${through("mean").join("L")}`,
      fill: "none",
      stroke: colour,
      "stroke-width": em / 6,
    }),
    svg("g", {}, ...points.map((point) => symbol(series, across(point), y(point.mean), em / 4))),
  );
}
