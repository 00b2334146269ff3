// Which entries of two outlines are unfolded, and the rows that follow from that.
import { both, type Outline, type Pair, SIDES, type Side } from "./data";
import type { Items } from "./items";
import { TOP, Tree } from "./tree";

export type Preset = "opening" | "changes" | "everything" | "nothing";

/** An entry or, with `rest`, the row that stands for its folded children. */
export interface Row {
  entry: number;
  rest?: { children: number; changes: number };
  /** Its place from the top. Partners on the two sides have the same. */
  slot: number;
  /** The slot of its last child that shows, or -1 if it is folded. */
  lastChild: number;
}

export class Folds {
  readonly trees: Pair<Tree>;
  rows: Pair<Row[]> = [[], []];
  slots = 0;
  private shown: Pair<Uint8Array>;
  /** As `shown`, with the ways to the selected item. They close again when another is selected. */
  private showing: Pair<Uint8Array>;
  private rowOf: Pair<Map<number, Row>> = both(() => new Map());

  constructor(
    private readonly items: Items,
    private readonly outline: Outline,
  ) {
    this.trees = both((side) => new Tree(outline.sides[side], items));
    this.shown = this.showing = both((side) => Uint8Array.from(outline.sides[side].shown));
    this.arrange();
  }

  /** The entry's own row, or with `rest` the row for its folded children. */
  row(side: Side, entry: number, rest = false): Row | undefined {
    return this.rowOf[side].get(rest ? -3 - entry : entry);
  }

  /** The row that shows an entry, or the folded row that holds it. */
  holder(side: Side, entry: number): Row | undefined {
    const { parent } = this.trees[side];
    for (let at = entry; at !== TOP; at = parent[at]) {
      const row = this.row(side, at) ?? this.row(side, parent[at], true);
      if (row) return row;
    }
    return undefined;
  }

  preset(preset: Preset): void {
    this.shown = this.showing = both((side) => {
      const { shown, parent } = this.outline.sides[side];
      if (preset === "nothing") return Uint8Array.from(parent, (above) => Number(above === TOP));
      return preset === "everything"
        ? new Uint8Array(shown.length).fill(1)
        : Uint8Array.from(shown);
    });
    if (preset === "changes") this.open(this.items.listed);
    this.arrange();
  }

  /** Opens the ways to an item. What an earlier peek opened closes, unless `keep` is set. */
  peek(item: number, keep: boolean): void {
    if (keep) this.shown = this.showing;
    this.showing = both((side) => this.shown[side].slice());
    this.open([item]);
    this.arrange();
  }

  /** Shows or hides the children of an item, or of TOP, on both sides. */
  unfold(item: number, open: boolean): void {
    this.shown = this.showing;
    for (const side of SIDES) {
      const tree = this.trees[side];
      if (item !== TOP && tree.home[item] < 0) continue;
      for (const child of tree.children(item === TOP ? TOP : tree.home[item])) {
        this.shown[side][child] = Number(open);
      }
    }
    this.arrange();
  }

  /** Shows each entry on the way, and its partner, so that the same path is seen on both sides. */
  private open(items: Iterable<number>): void {
    for (const side of SIDES) {
      const tree = this.trees[side];
      const walked = new Set([TOP]);
      for (const item of items) {
        for (const entry of tree.entries(item)) {
          for (let at = entry; !walked.has(at); at = tree.parent[at]) {
            const partner = tree.branches.partner[at];
            walked.add(at);
            this.showing[side][at] = 1;
            if (partner >= 0) this.showing[1 - side][partner] = 1;
          }
        }
      }
    }
  }

  /** Whether any child of an entry, or of its partner, is shown. */
  private unfolded(side: Side, entry: number): boolean {
    return SIDES.some((s) => {
      const own = s === side ? entry : this.trees[side].branches.partner[entry];
      return own >= 0 && [...this.trees[s].children(own)].some((child) => this.showing[s][child]);
    });
  }

  private arrange(): void {
    this.rows = both((side) => this.list(side));
    this.rowOf = both(
      (side) => new Map(this.rows[side].map((row) => [row.rest ? -3 - row.entry : row.entry, row])),
    );
    this.align();
    for (const side of SIDES) {
      for (const { entry, rest, slot } of this.rows[side]) {
        const above = rest ? entry : this.trees[side].parent[entry];
        const parent = above === TOP ? undefined : this.row(side, above);
        if (parent) parent.lastChild = slot;
      }
    }
  }

  /** One side's rows from the top, with no slots yet. */
  private list(side: Side): Row[] {
    const [tree, showing] = [this.trees[side], this.showing[side]];
    const rows: Row[] = [];
    const stack: Row[] = [{ entry: TOP, slot: -1, lastChild: -1 }];
    for (let row = stack.pop(); row; row = stack.pop()) {
      if (row.rest || row.entry !== TOP) rows.push(row);
      if (row.rest || (row.entry !== TOP && !this.unfolded(side, row.entry))) continue;
      const children = [...tree.children(row.entry)];
      const hidden = children.filter((child) => !showing[child]);
      // A row that says "1 more" would save no room.
      if (hidden.length > 1) {
        const changes = hidden.reduce((sum, child) => sum + tree.changesIn(child, true), 0);
        stack.push({
          entry: row.entry,
          rest: { children: hidden.length, changes },
          slot: -1,
          lastChild: -1,
        });
      }
      for (const entry of children.reverse()) {
        if (showing[entry] || hidden.length === 1) stack.push({ entry, slot: -1, lastChild: -1 });
      }
    }
    return rows;
  }

  /** Gives partners one slot, as a diff does, and packs the rows between them side by side. */
  private align(): void {
    const [left, right] = this.rows;
    const { partner } = this.outline.sides[0];
    let [slot, otherSlot, next] = [0, 0, 0];
    for (const row of left) {
      const wanted = row.entry === TOP ? TOP : partner[row.entry];
      const paired = row.entry === TOP || wanted >= 0;
      const other = paired ? this.row(1, wanted, Boolean(row.rest)) : undefined;
      if (other && other.slot < 0) {
        while (right[next] !== other) right[next++].slot = otherSlot++;
        slot = Math.max(slot, otherSlot);
        right[next++].slot = slot;
        otherSlot = slot + 1;
      }
      row.slot = slot++;
    }
    while (next < right.length) right[next++].slot = otherSlot++;
    this.slots = Math.max(slot, otherSlot);
  }
}
