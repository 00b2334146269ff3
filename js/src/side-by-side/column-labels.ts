// Which items of a column get a name, and where the names go so that none overlap.
import { type Axis, clamp } from "./axis";
import type { Column, Side } from "./data";
import type { Items } from "./items";
import { firstWhere } from "./picture";

/** How many of the biggest changes are named when there is no room for every item. */
const HEADLINES = 12;
/** The first few of the list are named before them. */
const LEADING = 3;

export interface Label {
  item: number;
  /** The item's own height, and its name's. */
  anchor: number;
  y: number;
  /** Not every item around it is named. */
  picked: boolean;
}

/**
 * The heights nearest to the wanted ones, in order, that are a line apart and within bounds:
 * neighbours that collide are pooled, and each pool is centred on its members' wishes.
 */
function spread(wanted: number[], top: number, bottom: number, line: number): number[] {
  const pools: { sum: number; size: number }[] = [];
  wanted.forEach((y, i) => {
    const pool = { sum: y - i * line, size: 1 };
    for (let last = pools.at(-1); last && last.sum / last.size > pool.sum / pool.size; ) {
      pool.sum += last.sum;
      pool.size += last.size;
      pools.pop();
      last = pools.at(-1);
    }
    pools.push(pool);
  });
  const lowest = bottom - (wanted.length - 0.5) * line;
  return pools
    .flatMap(({ sum, size }) => Array(size).fill(clamp(sum / size, top + line / 2, lowest)))
    .map((y, i) => y + i * line);
}

/** The labels for rows `from` to `to` of a column, which lie between two heights in units. */
export function placeLabels(
  { items, axis, selected, line }: { items: Items; axis: Axis; selected: number; line: number },
  { order, y }: Column,
  side: Side,
  rows: { from: number; to: number; top: number; bottom: number },
): Label[] {
  const top = Math.max(axis.start, axis.at(rows.top, side));
  const bottom = Math.min(axis.start + axis.size, axis.at(rows.bottom, side));
  const rowAt = (pixel: number) => {
    const row = firstWhere(order.length, (i) => axis.at(y[order[i]], side) >= pixel);
    return clamp(row, rows.from, rows.to);
  };
  const visible = order.subarray(rowAt(axis.start), rowAt(axis.start + axis.size));
  if (!visible.length) return [];
  const room = Math.max(1, Math.round((bottom - top) / line));
  const picked = visible.length > room;
  let chosen = picked ? [] : Array.from(visible);
  if (picked) {
    const most = visible.length < 3 * room ? room * 0.8 : Math.min(room * 0.8, HEADLINES);
    const set = new Set(visible.includes(selected) ? [selected] : []);
    const [from, to] = [y[visible[0]], y[visible[visible.length - 1]]];
    for (const changed of [items.listed.subarray(0, LEADING), items.data.changes.item]) {
      for (const item of changed) {
        if (set.size >= Math.max(1, Math.floor(most))) break;
        if (y[item] >= from && y[item] <= to) set.add(item);
      }
    }
    // Where little changed, evenly spaced items give the lie of the land.
    const gaps = Math.floor(most) - set.size;
    for (let i = 0; i < gaps; i++) set.add(visible[Math.floor((i * visible.length) / gaps)]);
    chosen = [...set].sort((p, q) => y[p] - y[q]);
  }
  const anchors = chosen.map((item) => axis.at(y[item], side));
  const heights = spread(anchors, top - line / 4, bottom + line / 4, line);
  return chosen.map((item, i) => ({ item, anchor: anchors[i], y: heights[i], picked }));
}
