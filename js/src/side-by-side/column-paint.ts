// The parts of the columns that stay the same while the pointer moves: bars, lines and flows.
import { whole } from "../shared/format";
import type { Axis } from "./axis";
import type { Flows } from "./column-bands";
import type { Columns, Pair, Side, Top } from "./data";
import type { Items } from "./items";
import type { Pen } from "./pen";
import { firstWhere } from "./picture";

/** More lines than this only darken the picture, and would slow it. */
const MOST_LINES = 600;
/** From this height of a row on, every item has a line of its own. */
export const OWN_LINE = 9;

export interface Scene {
  items: Items;
  columns: Columns;
  flows: Flows;
  axis: Axis;
  /** The left edge of each side's bar, and their width. */
  bars: Pair<number>;
  barWidth: number;
  /** On a phone the bars are slim, and what they and the names say may take two lines. */
  narrow: boolean;
  /** The top that is framed, if not everything is. */
  top?: Top;
}

/** Paints the flows, and returns whether some lines were left out. */
export function paintFlows(pen: Pen, { columns, flows, axis, bars, barWidth }: Scene): boolean {
  const [left, right] = [bars[0] + barWidth, bars[1]];
  const [a, b] = columns.sides;
  const [first, last] = [axis.unit(axis.start), axis.unit(axis.start + axis.size)];
  const seen = (item: number, size: number) =>
    (a.y[item] + size > first && a.y[item] - 1 < last) ||
    (b.y[item] + size > first && b.y[item] - 1 < last);
  const apart = axis.scale >= OWN_LINE;
  const wide = (size: number) => !apart && size > 1 && size * axis.scale > 1;
  const ribbons = flows.bundles
    .map((item) => [item, flows.company[item]])
    .filter(([item, size]) => wide(size) && seen(item, size));
  const drawn: number[] = [];
  for (const item of apart ? a.order.subarray(0, columns.shared) : flows.shuffled) {
    if (seen(item, 1) && !wide(flows.company[item]) && drawn.push(item) > MOST_LINES) break;
  }

  const { context } = pen;
  for (const [item, size] of ribbons) {
    context.globalAlpha = pen.tone[item] ? 0.6 : 0.35;
    const [y0, y1] = [axis.at(a.y[item] - 0.5), axis.at(b.y[item] - 0.5)];
    pen.ribbon(left, y0, right, y1, size * axis.scale, pen.colour(item));
    pen.curve(left, y0 + 0.5, right, y1 + 0.5, pen.colour(item), 0.6);
  }
  context.globalAlpha = drawn.length > 300 ? 0.3 : drawn.length > 80 ? 0.45 : 0.9;
  const width = drawn.length > 80 ? 1 : 1.5;
  for (const item of drawn) {
    pen.curve(left, axis.at(a.y[item]), right, axis.at(b.y[item]), pen.colour(item), width);
  }
  context.globalAlpha = 1;

  for (const [item, size] of ribbons) {
    if (size * axis.scale < 10) continue;
    const middle = axis.at(a.y[item] + (size - 1) / 2);
    pen.text(whole(size), left + 8, middle, { small: true });
  }
  return drawn.length > MOST_LINES;
}

/** One side's bar: each band that is tall enough by name, and elsewhere a scale. */
export function paintBar(pen: Pen, scene: Scene, side: Side): void {
  const { items, columns, axis, barWidth, narrow } = scene;
  const { order, bands, y: rows, cut } = columns.sides[side];
  const x = scene.bars[side];
  const [top, bottom] = [axis.start, axis.start + axis.size];
  const style = { align: "center", small: true, width: barWidth - 4 } as const;
  const fill = (from: number, to: number, colour: string) => {
    const [y0, y1] = [Math.max(axis.at(from), 0), Math.min(axis.at(to), pen.height)];
    if (y1 > y0) pen.rectangle(x, y0, barWidth, y1 - y0, colour);
  };
  const last = columns.shared ? rows[order[columns.shared - 1]] + 0.5 : 0;
  fill(0, last, pen.wash(0.09));
  let written = -Infinity;
  const end = (band: number) => axis.at(rows[order[bands[band + 1] - 1]] + 0.5);
  const inView: [number, number, number][] = [];
  const reaching = (pixel: number) => firstWhere(bands.length - 1, (band) => end(band) > pixel);
  // Of the bands within one pixel only the first is looked at.
  for (let band = reaching(top); band < bands.length - 1; band = reaching(end(band) + 1)) {
    const [y0, y1] = [axis.at(rows[order[bands[band]]] - 0.5), end(band)];
    const gap = band ? y0 - end(band - 1) : 0;
    if (gap > 0.01 || y1 - y0 >= 8)
      pen.rectangle(x, y0 - gap - 0.75, barWidth, gap + 1.5, pen.theme.background);
    if (y0 > bottom) break;
    inView.push([band, y0, y1]);
  }
  for (const [band, y0, y1] of inView) {
    const [from, to] = [Math.max(y0, top), Math.min(y1, bottom)];
    const place = () => items.place(side, order[bands[band]]);
    const size = bands[band + 1] - bands[band];
    if (to - from >= 12) {
      const twoLines = narrow && pen.fit(place(), { small: true })[1] > style.width;
      const counted = size > 1 && to - from >= 36 && !twoLines;
      const y = (from + to) / 2 - (counted ? 7 : 0);
      if (y - written < (twoLines ? 20 : 12)) continue;
      pen.wrapped(place(), x + barWidth / 2, y, { ...style, bold: size > 1 && !narrow });
      if (counted)
        pen.text(`(${whole(size)})`, x + barWidth / 2, y + 15, {
          ...style,
          colour: pen.theme.muted,
        });
      written = y + (counted ? 15 : twoLines ? 8 : 0);
    } else if (y1 - y0 < 12 && from - written > 44 && from < axis.at(columns.height) - 14) {
      written = Math.max((from + to) / 2, top + 7);
      pen.wrapped(place(), x + barWidth / 2, written, { ...style, colour: pen.theme.muted });
      if (narrow) written += 6;
    }
  }

  const [edge, align] = side ? ([x, "left"] as const) : ([x + barWidth, "right"] as const);
  const width = side ? pen.width - x - 12 : x + barWidth - 4;
  if (cut !== null) {
    const words = { align, small: true, colour: pen.theme.muted, width };
    const box = pen.text(`below ${scene.top?.titles[side]}`, edge, axis.at(cut), words);
    const [from, to] = side ? [box.right + 6, pen.width - 10] : [6, box.left - 6];
    pen.line(from, axis.at(cut), Math.max(from, to), axis.at(cut), pen.theme.line);
  }

  const alone = order.subarray(columns.shared);
  if (!alone.length) return;
  const pitch = 2 * (rows[alone[0]] - columns.tray);
  fill(columns.tray, columns.tray + pitch * alone.length, pen.wash(0.35, pen.colour(alone[0])));
  const where = narrow ? "here" : `in ${items.data.names[side]}`;
  const caption = `${whole(alone.length)}${scene.top ? ` of ${scene.top.titles[side]}` : ""} only ${where}`;
  pen.text(caption, edge, axis.at(columns.tray) - 10, { align, small: true, bold: true, width });
}
