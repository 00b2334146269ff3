// What posim_nb/widgets/picker sends to be shown. The browser keeps only what is on its way there.

export type SideName = "a" | "b";
/** Whose options a choice changes: a file's, or the comparison's. */
export type Owner = SideName | "both";
/** Options to set. Only Python looks inside. */
export type Change = Record<string, unknown>;

export interface Choice {
  text: string;
  change: Change;
  /** Whether it stands in place of all the options given so far. */
  whole: boolean;
}

/** A message whose advice can be clicked. */
export type Said = (string | Choice)[];

export interface Menu {
  kind: "menu";
  label: string;
  choices: Choice[];
  /** -1 while nothing is chosen. */
  chosen: number;
}

/** Values to be put in order, such as grades. The list becomes `option`, beside `change`. */
export interface Sequence {
  kind: "sequence";
  label: string;
  option: string;
  change: Change;
  values: (string | number)[];
  unused: (string | number)[];
}

export type Control = Menu | Sequence;

export interface Rows {
  caption: string;
  headers: string[];
  cells: string[][];
  /** How far each row's first cell is set in, for a hierarchy. */
  depths: number[];
}

export interface Side {
  status: "empty" | "read" | "unclear" | "failed";
  name: string;
  problem: Said | null;
  warnings: Said[];
  notes: Said[];
  /** The top of the order that was read. */
  top: Rows | null;
  /** The first rows of the file, if it is a table. */
  rows: Rows | null;
  controls: Control[];
  /** The controls that few files need. */
  further: Control[];
  hasChoices: boolean;
  /** Whether the file seems to hold several lists. */
  hasSeveral: boolean;
  /** What those are. */
  parts: "lists" | "trees";
}

/** The decisions on pairs, which outlast the files. */
export interface Kept {
  summary: string;
  isClearable: boolean;
  remarks: string[];
  /** The first of `total`, while there is no review to list them: two names, and if they are one. */
  rows: [string, string, boolean][];
  total: number;
  /** All of them as a crosswalk. */
  csv: string;
}

export interface Pair {
  problem: Said | null;
  controls: Control[];
  /** Whether there is a comparison to show, or pairs to review. */
  viewed: boolean;
  kept: Kept;
  questions: { ask: string; text: string }[];
  downloads: { what: string; text: string }[];
  code: string;
  /** Whether the answer is about more than two lists. */
  isSeveral?: boolean;
  /** Another number for every result. */
  edition: number;
}

/** What the kernel is at, the steps done, and their total if that is known. */
export type Progress = [string, number, number | null];

export interface State {
  a: Side;
  b: Side;
  both: Pair;
  /** The readable files of the notebook's folder. */
  nearby: string[];
}
