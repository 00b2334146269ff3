// What Python sends, from posim_nb/widgets/playground. Items go by number.
import type { Numbers } from "../shared/arrays";

export type Mode = "shuffle" | "rewire" | "swap";
export type Pair = [number, number];

export interface Setting {
  mode: Mode;
  scheme: string;
  fraction: number;
  seed: number;
  swaps: Pair[];
}

/** Everything that the user can set, under the names of the traits. */
export interface Choices extends Setting {
  /** -1 for none. */
  selected: number;
  color_by: "branch" | "loss";
  /** The levels of the built-in tree, or 0 for the user's own order. */
  _levels: number;
  /** What the chart shows. */
  _measure: string;
}

export type Choose = (choices: Partial<Choices>) => void;

/** The layers that a large tie takes, or the levels between two such ties. */
export interface Band {
  name: string;
  layer: number;
  rows: number;
}

export interface Shape {
  /** Between 0 and 1. */
  across: Numbers;
  layer: Numbers;
  /** A ranking with large ties is set in rows like text, without its links. */
  bands?: Band[];
}

/** The original order. */
export interface Stage extends Shape {
  name: string | null;
  labels: string[];
  level: Numbers;
  /** The size of each item's down set. */
  below: Numbers;
  /** Items with the same number here can change places to no effect. */
  tie: Numbers;
  /** In a ranking, each item's "rank" or "grade" as it was published. */
  ranks?: { word: string; names: string[] };
  /** Each item's branch, as a place in `groups`, or -1 above them all. */
  group: Numbers;
  groups: string[];
  /** For each group. */
  colours: string[];
  /** The roots and branches that are always named. */
  landmarks: number[];
  /** An order with no clear branches is grouped by level, rank or grade. */
  grouping: string;
  /** Upper ends and lower ends. A ranking with very many has none here. */
  links?: [Numbers, Numbers];
  /** In a ranking, y is below x when ranking[0][y] ≥ ranking[1][x]. */
  ranking?: [Numbers, Numbers];
  schemes: string[];
  measures: { key: string; name: string; meaning: string }[];
  noRewiring: string | null;
  notes: string[];
}

/** The changed order: either `place` or `rewiring` says how. */
export interface Frame {
  /** Rises with each new frame. */
  serial: number;
  setting: Setting;
  caption: string;
  caution: string;
  /** Whose original place each item holds. */
  place?: Numbers;
  rewiring?: { upper: Numbers; below: Numbers };
  /** The items that left their tie or got a new parent. Those that changed most come first. */
  movers: Numbers;
  /** One for each of the stage's measures. */
  texts: string[];
  values: (number | null)[];
  /** For each item: the size of the shared down set, the information and the loss. */
  both: Numbers;
  information: Numbers;
  loss: Numbers;
}

export interface LevelRow {
  level: number;
  measure: string;
  mean: number;
  std: number;
  /** So many of the level's pairs were tried. */
  runs: number;
  pairs: number;
}

/** A column of a plot's points. `form` is a d3 number format, or null for text. */
export interface Field {
  column: string;
  title: string;
  form: string | null;
}

export interface Series {
  name: string;
  colour: string;
  shape: string;
}

export type Point = Record<"low" | "mean" | "high", number> &
  Record<string, string | number | null>;

/** As in posim_nb/experiments/plots.py. */
export interface Plot {
  points: Point[];
  x: Field;
  span: [number, number];
  ticks: number[] | null;
  y_title: string;
  by: Field;
  series: Series[];
  spread: "band" | "bars";
  tips: Field[];
}

export interface Chart {
  mode: Mode;
  /** Whether all the runs are in. */
  done: boolean;
  refusal?: string;
  caption?: string;
  /** By measure. */
  plots?: Record<string, Plot>;
  /** The curves that cannot be told apart: all, or those from the two ends of a ranking. */
  overlap?: "all" | "ends" | null;
  rows?: LevelRow[];
}

export function sameSetting(a: Setting, b: Setting): boolean {
  const text = (s: Setting) => JSON.stringify([s.mode, s.scheme, s.fraction, s.seed, s.swaps]);
  return text(a) === text(b);
}
