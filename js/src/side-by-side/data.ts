// What Python sends: see posim_nb/widgets/side_by_side/scene.py. Items are numbers, with the
// compared ones first, and a pair holds side a's and side b's.
import type { Numbers } from "../shared/arrays";
import type { Score } from "../shared/scores";

export type Side = 0 | 1;
export type Pair<T> = [T, T];
export type ViewName = "list" | "diagram";
export type ColorBy = "change" | "loss";

export const SIDES: Pair<Side> = [0, 1];

export function both<T>(make: (side: Side) => T): Pair<T> {
  return [make(0), make(1)];
}

export interface Words {
  sentence: string;
  besides: string;
  readings: string;
  coverage: string;
  remarks: string;
  scores: Score[];
  warnings: string[];
  notes: string[];
}

/**
 * The entries of the list, biggest first, and then the items inside their branches. An item can
 * come twice: one that moved may have been renamed as well.
 */
export interface Changes {
  item: Numbers;
  text: string[];
  kind: Numbers;
  entries: number;
  /** The entries as they are listed. */
  sequence: Numbers;
  /** For each entry, the one of `events` under which it is folded, or -1. */
  event: Numbers;
  events: { label: string; text: string }[];
  kinds: { kind: number; name: string; sign: string; tally: string }[];
  /** What to say if the list is cut short. */
  omitted: string;
}

/** Each item's index into `Data.tones`, and what the tones stand for. */
export interface Colouring {
  tone: Numbers;
  legend: { tones: number[]; text: string; diamond: boolean }[];
}

/** Enough of an order to find what lies above and below an item. */
export type Relation =
  | { low: Numbers; high: Numbers }
  | { ranks: Numbers; criteria: number }
  | { upper: Numbers; lower: Numbers };

/** The items of one side from top to bottom, in rows that the shared ones fill first. */
export interface Column {
  order: Numbers;
  /** For each item, the middle of its row. */
  y: Numbers;
  /** The first row of each band of tied items, and the end of the last. */
  bands: Numbers;
  /** In a top, the height of the gap above those that only the other side puts so high. */
  cut: number | null;
}

export interface Columns {
  kind: "columns";
  sides: Pair<Column>;
  /** The first row on side a of each run of items that share both bands, and the last's end. */
  flows: Numbers;
  shared: number;
  /** In rows: where the shared items end, where those of one side only begin, and their end. */
  height: number;
  tray: number;
  extent: number;
}

/** The items among the first few of either side. Its columns number them from 0. */
export interface Top {
  depth: number;
  name: string;
  /** For each side, "the first 10" or "grade A*". */
  titles: Pair<string>;
  item: Numbers;
  columns: Columns;
  /** How many are the same, who entered and who left. */
  lines: string[];
}

/** One entry for each link and root of a hierarchy, depth first. */
export interface Branches {
  item: Numbers;
  parent: Numbers;
  /** The size of the item's down set on this side. */
  below: Numbers;
  /** The item has its branch under another parent. */
  repeated: Numbers;
  /** The other side lacks this link. */
  differs: Numbers;
  /** The entry to keep level with on the other side, or -1. */
  partner: Numbers;
  shown: Numbers;
}

export interface Outline {
  kind: "outline";
  sides: Pair<Branches>;
}

/** A Hasse diagram. Nodes past the items are junctions, which join whole bands. */
export interface Layers {
  x: Numbers;
  y: Numbers;
  /** How far each item is from its nearest neighbour in the layer. */
  room: Numbers;
  upper: Numbers;
  lower: Numbers;
  differs: Numbers;
  /** From one layer to the next. */
  step: number;
}

export interface Diagram {
  sides: Pair<Layers>;
  breadth: number;
  depth: number;
}

/** One tree: see posim_nb/widgets/side_by_side/tanglegram.py. */
export type Cladogram = Record<
  "item" | "parent" | "x" | "y" | "top" | "size" | "largest" | "shared" | "named",
  Numbers
>;

export interface Tanglegram {
  kind: "tanglegram";
  leaves: number;
  sides: Pair<Cladogram>;
}

export interface Data {
  names: Pair<string>;
  words: Words;
  /** How many items were compared, and how many of those were sent. */
  n: number;
  compared: number;
  labels: string[];
  /** Side b's label, where it differs. */
  renamed: Record<number, string>;
  ids: string[] | null;
  /** Side b's id, where it differs. */
  recoded: Record<number, string>;
  /** Bit 0: side a has the item. Bit 1: side b has it. */
  on: Numbers;
  /** Each item's rank, grade or level in words, as an index into `texts`. */
  places: Pair<{ texts: string[]; index: Numbers }>;
  /** Of trees scored by leaves: a line on each node, in place of `places` and the 2×2 table. */
  about?: string[];
  below: Pair<Numbers>;
  belowBoth: Numbers;
  loss: Numbers;
  totalLoss: number;
  changes: Changes;
  /** A colour of the palette and how much of it to mix into grey. */
  tones: [string, number][];
  /** The tone of what lies above or below a move. It has no sign, so it has a shape. */
  affected: number;
  colourings: Record<ColorBy, Colouring>;
  relations: Pair<Relation> | null;
  /** An item that a side lacks lies below all that it has. */
  bottom: boolean;
  /** Each picture, or the reason why there is none. */
  list: Columns | Outline | Tanglegram | string;
  diagram: Diagram | string;
  tops: Top[];
  opening: ViewName;
}
