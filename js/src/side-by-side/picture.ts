// What the three pictures have in common.
import type { Axis } from "./axis";
import type { Side } from "./data";
import type { Focus } from "./items";
import type { Pen } from "./pen";

/** Everything that one paint needs. */
export interface Frame {
  pen: Pen;
  /** The hovered item, or else the selected one. */
  focus: Focus | null;
  selected: number;
}

/** What lies under the pointer: an item, something to click, or both. */
export interface Hit {
  item?: number;
  side?: Side;
  /** Told in the tooltip. */
  title?: string;
  hint?: string;
  /** What a click does, in place of selecting the item. */
  action?: () => void;
}

export interface Picture {
  readonly x?: Axis;
  readonly y: Axis;
  resize(width: number, height: number): void;
  paint(frame: Frame): void;
  at(x: number, y: number): Hit | null;
  /** Brings an item into view on both sides. */
  reveal(item: number): void;
  /** The item that an arrow key leads to from this one, or from -1 to the first. */
  step(item: number, dx: number, dy: number): number;
}

/** Some items that the side panel can list. */
export interface Group {
  title: string;
  items: ArrayLike<number>;
  /** For a list of changes, which change of each item it shows. */
  rows?: number[];
  /** What stands after the title, if not the number of items. */
  tally?: string;
  /** Sentences above the list. */
  lead?: string[];
}

/** The first of 0 … length for which a test that stays true once it holds is true. */
export function firstWhere(length: number, test: (index: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
