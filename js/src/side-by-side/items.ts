// Questions about single items, answered from the data with no trip to the kernel.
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
  /** Each item's first place in the list of changes, or `count` if it is not there. */
  readonly priority: Int32Array;
  private readonly reach: Pair<Reach>;
  private searchable?: string[];

  constructor(readonly data: Data) {
    this.count = data.labels.length;
    this.priority = new Int32Array(this.count).fill(this.count);
    const listed = data.changes.item;
    for (let i = listed.length - 1; i >= 0; i--) this.priority[listed[i]] = i;
    this.reach = both((side) => new Reach(data, side));
  }

  has(side: Side, item: number): boolean {
    return Boolean(this.data.on[item] & (1 << side));
  }

  shared(item: number): boolean {
    return this.data.on[item] === 3;
  }

  changed(item: number): boolean {
    return this.priority[item] < this.count;
  }

  label(item: number, side: Side = 0): string {
    return (side ? this.data.renamed[item] : undefined) ?? this.data.labels[item];
  }

  place(side: Side, item: number): string {
    const { texts, index } = this.data.places[side];
    return texts[index[item]];
  }

  /** The sign of the item's kind of change, so that colour is never the only cue. */
  sign(item: number): string {
    const { kind, kinds } = this.data.changes;
    return this.changed(item) ? kinds[kind[this.priority[item]]].sign : "";
  }

  /** What happened to the item, in words. */
  story(item: number): string {
    if (this.changed(item)) return this.data.changes.text[this.priority[item]];
    const [before, after] = both((side) => this.place(side, item));
    return `no move of its own (${before === after ? before : `${before}, then ${after}`})`;
  }

  /** The item's id, and its name on side b, where the label does not give them. */
  otherNames(item: number): string {
    const { ids, renamed, names } = this.data;
    const id = ids && ids[item] !== this.label(item) && ids[item];
    return [id, item in renamed && `${names[1]}: ${renamed[item]}`].filter(Boolean).join(" · ");
  }

  focus(item: number): Focus | null {
    return item < 0 ? null : { item, related: both((side) => this.reach[side].from(item)) };
  }

  /** The items whose names hold every word, whatever the case and accents; the closest first. */
  search(query: string): number[] {
    const { labels, ids, renamed } = this.data;
    this.searchable ??= labels.map((label, i) =>
      plain(`\n${label}\n${renamed[i] ?? ""}\n${ids?.[i] ?? ""}\n`),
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
