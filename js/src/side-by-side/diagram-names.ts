// The names in a Hasse diagram: every item with room of its own, and the biggest changes.
import { clamp } from "./axis";
import { type Box, overlap } from "./boxes";
import type { Pair, Side } from "./data";
import type { Items } from "./items";
import { LINE } from "./pen";
import type { Frame } from "./picture";

/** How many changes are named although their names cover other items. */
const HEADLINES = 6;
const WIDEST = 220;

export interface Name {
  item: number;
  box: Box;
}

export interface Spots {
  pane: Box;
  /** Biggest change first. */
  inView: number[];
  radius: number;
  /** Pixels between neighbours, and between layers. */
  pitch: Pair<number>;
  spot(item: number): Pair<number>;
  /** Pixels to the item's nearest neighbour in its layer. */
  room(item: number): number;
}

export function paintNames(frame: Frame, items: Items, side: Side, spots: Spots): Name[] {
  const { pen, focus, selected } = frame;
  const { pane, inView, radius, pitch } = spots;
  const marked = [focus?.item ?? -1, selected].filter((item) => inView.includes(item));
  const headlines = inView.slice(0, HEADLINES).filter((item) => items.changed(item));
  const beside = pitch[1] < 36 || inView.every((item) => spots.room(item) === Infinity);
  const placed: Name[] = [];
  for (const item of new Set([
    ...marked,
    ...inView.slice(0, pitch[1] < LINE - 2 ? HEADLINES : 2000),
  ])) {
    const bold = marked.includes(item);
    const gap = radius + (bold ? 7 : 4);
    const room = spots.room(item) - (beside ? gap + radius + 2 : 4);
    const label = items.label(item, side);
    if (room < 7 && !bold && !headlines.includes(item)) continue;
    const small = pitch[0] < 30 && label.length < 4;
    const roomy = pitch[1] >= LINE - 2 && room >= Math.min(60, pen.fit(label, { small })[1]);
    if (!roomy && !bold && !headlines.includes(item)) continue;

    const [x, y] = spots.spot(item);
    const toRight = (roomy && !bold) || pane.right - x >= x - pane.left - 40;
    const edge = beside ? (toRight ? pane.right - x : x - pane.left) - gap - 10 : WIDEST;
    const style = { bold, small, halo: true, width: roomy && !bold ? Math.min(room, edge) : edge };
    const [, length] = pen.fit(label, style);
    const wanted = !beside ? x - length / 2 : toRight ? x + gap : x - gap - length;
    const left = clamp(wanted, pane.left + 2, pane.right - length - 2);
    const middle = beside ? y : y + gap + 6;
    const box = pen.measure(label, left, middle, style);
    const padded = { ...box, left: box.left - 2, right: box.right + 2 };
    if (!length || placed.some((other) => overlap(other.box, padded))) continue;
    if (!roomy || bold)
      pen.rectangle(padded.left, box.top, length + 4, LINE - 2, pen.theme.background);
    if (!roomy && !bold) {
      // In a crowd, a ring says which item the name belongs to.
      pen.dot(x, y, radius + 3, pen.theme.text);
      pen.dot(x, y, radius + 1.5, pen.colour(item));
    }
    placed.push({ item, box: pen.text(label, left, middle, style) });
  }
  return placed;
}
