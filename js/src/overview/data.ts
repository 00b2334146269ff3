// What posim_nb/widgets/overview/contents.py sends, once its arrays are unpacked.
import type { Numbers } from "../shared/arrays";

export interface List {
  name: string;
  size: number;
  /** For each item, an index into the next three, or −1 if the list lacks it. */
  entry: Numbers;
  /** The rank, grade or score as published, or the parents in a hierarchy. */
  values: string[];
  /** The first and the last place that an item with that entry could take. */
  first: Numbers;
  last: Numbers;
  ranked: boolean;
}

export interface Measure {
  key: string;
  name: string;
  meaning: string;
  /** One for each pair, in the sequence of compare_all. */
  values: Numbers;
}

export interface Pairs {
  names: string[];
  measures: Measure[];
  compared: Numbers;
  opposed: Numbers;
}

export interface Data {
  sentence: string;
  lines: string[];
  warnings: string[];
  notes: string[];
  /** The items come in the sequence of the consensus, or of their best places. */
  labels: string[];
  /** Each item's ids and other spellings, for searching. */
  aliases: string[];
  lists: List[];
  consensus: { rank: Numbers; spread: Numbers } | null;
  pairs: Pairs | null;
  top: number;
}

/** The middle of an item's places in a list, or NaN. */
export function middle(list: List, item: number): number {
  const entry = list.entry[item];
  return entry < 0 ? Number.NaN : (list.first[entry] + list.last[entry]) / 2;
}

export function valueIn(list: List, item: number): string | undefined {
  return list.values[list.entry[item]];
}
