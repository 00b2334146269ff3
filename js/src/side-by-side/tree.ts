// One side of an outline, with what the picture needs to know of each entry's branch.
import type { Numbers } from "../shared/arrays";
import type { Branches } from "./data";
import type { Items } from "./items";

/** The parent of the roots. */
export const TOP = -1;
/** How many of an item's changed links are opened to show its change. */
const MOST_LINKS = 3;

export class Tree {
  readonly item: Numbers;
  readonly parent: Numbers;
  readonly depth: Int32Array;
  /** The entry after the last of this one's branch. */
  readonly end: Int32Array;
  /** For each item, the entry that carries its branch, or -1. */
  readonly home: Int32Array;
  /** How many listed changes the entries before this one hold. */
  private readonly changesBefore: Int32Array;
  private readonly changedLinks = new Map<number, number[]>();

  constructor(
    readonly branches: Branches,
    items: Items,
  ) {
    const { item, parent, repeated, differs } = branches;
    const size = item.length;
    [this.item, this.parent] = [item, parent];
    this.depth = new Int32Array(size);
    this.end = new Int32Array(size);
    this.home = new Int32Array(items.count).fill(-1);
    this.changesBefore = new Int32Array(size + 1);
    for (let entry = 0; entry < size; entry++) {
      if (parent[entry] !== TOP) this.depth[entry] = this.depth[parent[entry]] + 1;
      if (!repeated[entry]) this.home[item[entry]] = entry;
      if (!differs[entry] || !items.changed(item[entry])) continue;
      const links = this.changedLinks.get(item[entry]) ?? [];
      if (links.length < MOST_LINKS) this.changedLinks.set(item[entry], [...links, entry]);
    }
    for (let entry = 0; entry < size; entry++) {
      const changed = items.changed(item[entry]) && this.main(item[entry]) === entry;
      this.changesBefore[entry + 1] = this.changesBefore[entry] + Number(changed);
    }
    for (let entry = size - 1; entry >= 0; entry--) {
      this.end[entry] ||= entry + 1;
      if (parent[entry] !== TOP) this.end[parent[entry]] ||= this.end[entry];
    }
  }

  /** The entry that best shows an item: its first changed link, or else its home. */
  main(item: number): number {
    return this.changedLinks.get(item)?.[0] ?? this.home[item];
  }

  /** The entries to open in order to show an item. */
  entries(item: number): number[] {
    return this.home[item] < 0 ? [] : [this.home[item], ...(this.changedLinks.get(item) ?? [])];
  }

  *children(entry: number): Generator<number> {
    const end = entry === TOP ? this.item.length : this.end[entry];
    for (let child = entry + 1; child < end; child = this.end[child]) yield child;
  }

  /** How many listed changes an entry's branch holds, with or without its own. */
  changesIn(entry: number, own: boolean): number {
    return this.changesBefore[this.end[entry]] - this.changesBefore[own ? entry : entry + 1];
  }

  isLeaf(entry: number): boolean {
    return this.end[entry] === entry + 1;
  }

  /** The entries from a root down to this one's parent. */
  path(entry: number): number[] {
    const path = [];
    for (let at = this.parent[entry]; at !== TOP; at = this.parent[at]) path.push(at);
    return path.reverse();
  }
}
