// Questions about single items, answered from the data with no trip to the kernel.
import type { Numbers } from "../shared/arrays";
import { both, type Data, type Pair, type Side } from "./data";
import { Reach } from "./reach";

/** An item with, for each side and each other item, ABOVE, BELOW, both or 0. */
export interface Focus {
  item: number;
  related: Pair<Uint8Array>;
}

export function plain(text: string): string {
  return text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
}

export class Items {
  readonly count: number;
  /** Each item's first row among the changes, or past their end. */
  readonly priority: Int32Array;
  /** The items of the list's entries. */
  readonly listed: Numbers;
  /** Each row's next of the same item, or past their end. */
  private readonly next: Int32Array;
  private readonly reach: Pair<Reach>;
  private searchable?: string[];

  constructor(readonly data: Data) {
    this.count = data.labels.length;
    const { item, sequence } = data.changes;
    this.listed = Int32Array.from(sequence, (row) => item[row]);
    this.priority = new Int32Array(this.count).fill(item.length);
    this.next = new Int32Array(item.length);
    for (let row = item.length - 1; row >= 0; row--) {
      this.next[row] = this.priority[item[row]];
      this.priority[item[row]] = row;
    }
    this.reach = both((side) => new Reach(data, side));
  }

  has(side: Side, item: number): boolean {
    return Boolean(this.data.on[item] & (1 << side));
  }

  shared(item: number): boolean {
    return this.data.on[item] === 3;
  }

  /** Whether it has an entry in the list, as the items inside a new or lost branch do not. */
  changed(item: number): boolean {
    return this.priority[item] < this.listed.length;
  }

  label(item: number, side: Side = 0): string {
    return (side ? this.data.renamed[item] : undefined) ?? this.data.labels[item];
  }

  place(side: Side, item: number): string {
    const { texts, index } = this.data.places[side];
    return texts[index[item]];
  }

  /** The sign of the item's kind of change, so that colour is never the only cue. */
  sign(item: number, row = this.priority[item]): string {
    const { kind, kinds } = this.data.changes;
    return kinds.find((it) => it.kind === kind[row])?.sign ?? "";
  }

  /** All that happened to the item, in words. */
  describe(item: number): string {
    const { changes, colourings, affected } = this.data;
    const told = [];
    for (let row = this.priority[item]; row < changes.text.length; row = this.next[row]) {
      told.push(changes.text[row]);
    }
    if (this.data.about?.[item]) told.push(this.data.about[item]);
    if (told.length) return told.join("; ");
    const [before, after] = both((side) => this.place(side, item));
    const near = colourings.change.tone[item] === affected ? ", but above or below one" : "";
    return `no move of its own${near} (${before === after ? before : `${before}, then ${after}`})`;
  }

  /** The item's id, and its name on side b, where the label does not give them. */
  otherNames(item: number): string {
    const { ids, renamed, recoded, names } = this.data;
    const id = ids && ids[item] !== this.label(item) && ids[item];
    const theirs = [...new Set([renamed[item], recoded[item]])].filter(Boolean).join(", ");
    return [id, theirs && `${names[1]}: ${theirs}`].filter(Boolean).join(" · ");
  }

  focus(item: number): Focus | null {
    return item < 0 ? null : { item, related: both((side) => this.reach[side].from(item)) };
  }

  /** The items whose names hold every word, whatever the case and accents; the closest first. */
  search(query: string): number[] {
    const { labels, ids, renamed, recoded } = this.data;
    this.searchable ??= labels.map((label, i) =>
      plain(`\n${label}\n${renamed[i] ?? ""}\n${ids?.[i] ?? ""}\n${recoded[i] ?? ""}\n`),
    );
    const wanted = plain(query).trim();
    const words = wanted.split(/\s+/);
    const tiers: number[][] = [[], [], []];
    this.searchable.forEach((text, item) => {
      if (!words.every((word) => text.includes(word))) return;
      tiers[text.includes(`\n${wanted}\n`) ? 0 : text.includes(`\n${wanted}`) ? 1 : 2].push(item);
    });
    return tiers.flatMap((tier) => tier.sort((x, y) => this.priority[x] - this.priority[y]));
  }
}
