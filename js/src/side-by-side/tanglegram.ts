// Two trees that are scored by their leaves, face to face, with a line from each leaf to itself.
import { Axis, clamp } from "./axis";
import { HEAD } from "./boxes";
import { both, type Cladogram, type Pair, SIDES, type Side, type Tanglegram } from "./data";
import type { Focus, Items } from "./items";
import type { Pen } from "./pen";
import type { Frame, Hit, Picture } from "./picture";
import { ABOVE, BELOW } from "./reach";

/** The least height of a row that holds a name. */
const NAMED = 12;
/** The least that gives a leaf a branch of its own. */
const THIN = 3;
/** The least height of a clade that is drawn in full. */
const TALL = 8;
/** Up to so many leaves, the picture opens with names rather than whole. */
const FEW = 100;
const MOST_LINES = 3000;

export class TanglegramPicture implements Picture {
  readonly y: Axis;
  private readonly n: number;
  private readonly trees: Pair<Cladogram>;
  /** The leaf in each row, and each item's node or -1. */
  private readonly rows: Pair<Int32Array>;
  private readonly nodes: Pair<Int32Array>;
  private width = 0;
  /** From a side's edge: where its leaves end, and where their names end. */
  private tips = 0;
  private names = 0;

  constructor(
    private readonly items: Items,
    { leaves, sides }: Tanglegram,
  ) {
    [this.n, this.trees] = [leaves, sides];
    this.y = new Axis(leaves, { fit: 30, zoom: 30 });
    this.rows = both(() => new Int32Array(leaves));
    this.nodes = both(() => new Int32Array(items.count).fill(-1));
    for (const side of SIDES) {
      for (const [node, item] of sides[side].item.entries()) this.nodes[side][item] = node;
      for (let leaf = 0; leaf < leaves; leaf++) this.rows[side][sides[side].y[leaf] | 0] = leaf;
    }
  }

  resize(width: number, height: number): void {
    const opening = !this.y.size;
    this.width = width;
    this.y.resize(HEAD + 2, height - HEAD - 6);
    if (!opening || this.y.scale >= NAMED || this.n > FEW) return;
    this.show(this.items.listed.at(0) ?? this.rows[0][0], NAMED + 1);
  }

  paint({ pen, focus }: Frame): void {
    this.measure(pen);
    pen.clipped(pen.body, () => {
      if (focus) this.paintBelow(pen, focus);
      pen.cached(this.y.state, () => {
        const changed = (leaf: number) => pen.tone[leaf] > 0;
        this.paintLines(pen, (leaf) => !changed(leaf));
        this.paintLines(pen, changed);
        for (const side of SIDES) this.paintTree(pen, side);
      });
      if (focus) this.paintFocus(pen, focus);
    });
    for (const side of SIDES) {
      const style = { bold: true, align: side ? "right" : "left", width: this.names } as const;
      pen.text(this.items.data.names[side], this.across(side, 8), HEAD / 2, style);
    }
    pen.line(0, HEAD - 0.5, this.width, HEAD - 0.5, pen.theme.line);
  }

  at(x: number, y: number): Hit | null {
    const side = x > this.width / 2 ? 1 : 0;
    const { item } = this.trees[side];
    let [nearest, least] = [-1, 9];
    for (let node = this.n + 1; node < item.length; node++) {
      const [nodeX, nodeY] = this.spot(side, node);
      const distance = Math.hypot(nodeX - x, nodeY - y);
      if (distance < least && this.shows(side, node)) [nearest, least] = [node, distance];
    }
    if (nearest >= 0) return { item: item[nearest], side };
    const leaf = this.rows[side][Math.floor(this.y.unit(y, side))];
    const onName = this.across(side, x) > this.tips - 10;
    return leaf !== undefined && onName ? { item: leaf, side } : null;
  }

  reveal(item: number): void {
    const size = Math.max(...both((side) => this.trees[side].size[this.nodes[side][item]] ?? 0));
    const fitting = this.y.size / (2 * size);
    if (size) this.show(item, Math.min(Math.max(this.y.scale, NAMED + 1), fitting));
  }

  /** Where an arrow key leads: up or down a row, left to the parent, right to the first child. */
  step(item: number, dx: number, dy: number): number {
    const side = this.nodes[0][item] < 0 ? 1 : 0;
    const { y, parent, item: itemAt } = this.trees[side];
    const node = this.nodes[side][item] ?? -1;
    if (node < 0) return this.rows[0][0];
    if (dy) return this.rows[side][clamp(Math.floor(y[node] + dy), 0, this.n - 1)];
    const next = dx < 0 ? parent[node] : parent.indexOf(node);
    return next < 0 || next === this.n ? item : itemAt[next];
  }

  private show(item: number, scale: number): void {
    const [a, b = a] = SIDES.flatMap((side) => this.trees[side].y[this.nodes[side][item]] ?? []);
    // Shifting one tree would cross every line, so it is done only for a selection.
    this.y.show([a ?? 0, scale > 0 && this.tips ? (b ?? 0) : (a ?? 0)], scale);
  }

  /** Gives the names the room that they need, up to half of a side. */
  private measure(pen: Pen): void {
    const { labels } = this.items.data;
    let widest = 0;
    for (let leaf = 0; leaf < this.n; leaf += Math.ceil(this.n / 300)) {
      widest = Math.max(widest, pen.fit(labels[leaf], { small: true, bold: true })[1]);
    }
    this.names = (this.width - clamp(this.width * 0.14, 40, 170)) / 2;
    this.tips = this.names - Math.min(widest + 10, this.names * 0.62);
  }

  /** A distance from a side's own edge, as a place on the canvas; or the other way round. */
  private across(side: Side, x: number): number {
    return side ? this.width - x : x;
  }

  private spot(side: Side, node: number): Pair<number> {
    const { x, y } = this.trees[side];
    return [this.across(side, this.tips - x[node] * (this.tips - 14)), this.y.at(y[node], side)];
  }

  /** Whether a node is tall enough on screen to be told from its neighbours. */
  private shows(side: Side, node: number): boolean {
    return this.trees[side].size[node] * this.y.scale >= TALL;
  }

  private paintBranch(pen: Pen, side: Side, node: number, colour: string, width: number): void {
    const [x, y] = this.spot(side, node);
    const [upX, upY] = this.spot(side, this.trees[side].parent[node]);
    if (Math.max(y, upY) < HEAD || Math.min(y, upY) > pen.height) return;
    pen.line(upX, upY, upX, y, colour, width);
    const dashed = !this.trees[side].shared[node] && this.shows(side, node);
    pen.context.setLineDash(dashed ? [3, 2] : []);
    pen.line(upX, y, x, y, colour, width);
    pen.context.setLineDash([]);
  }

  private paintWedge(pen: Pen, side: Side, node: number): void {
    const { context } = pen;
    const { top, size } = this.trees[side];
    context.beginPath();
    context.moveTo(...this.spot(side, node));
    for (const row of [top[node], top[node] + size[node]]) {
      context.lineTo(this.across(side, this.tips), this.y.at(row, side));
    }
    context.fillStyle = pen.wash(0.18);
    context.fill();
  }

  private paintTree(pen: Pen, side: Side): void {
    const { item, parent, size, largest, named } = this.trees[side];
    const { scale } = this.y;
    // A clade too small to be drawn in full is a wedge, and so is a fan of such.
    const thin = (node: number) => scale < THIN && !this.shows(side, node);
    const drawn = [...item.keys()].filter((node) => node !== this.n && !thin(parent[node]));
    const fan = (node: number) => largest[node] * scale < TALL && size[node] > 2 * largest[node];
    const fanned = (node: number) => thin(node) && fan(parent[node]);
    for (const node of new Set(drawn.filter(thin).map((x) => (fanned(x) ? parent[x] : x)))) {
      this.paintWedge(pen, side, node);
    }
    const [faint, strong] = [pen.wash(0.25), pen.wash(0.6)];
    for (const node of drawn) {
      const colour = size[node] * scale < THIN ? faint : strong;
      if (!fanned(node)) this.paintBranch(pen, side, node, colour, 1);
    }
    // The rungs of a ladder lie too close for a mark each.
    const apart = drawn.filter((x) => size[x] > 1 && (size[x] - largest[x]) * scale >= THIN);
    for (const node of [...apart, ...named].filter((x) => this.shows(side, x))) {
      const [x, y] = this.spot(side, node);
      const radius = scale < NAMED ? 3 : 3.5;
      pen.node(item[node], x, y, radius);
      if (!this.items.shared(item[node])) pen.dot(x, y, radius - 1.4, pen.theme.background);
    }
    for (const node of named) {
      const [x, y] = this.spot(side, node);
      const width = Math.max(60, this.across(side, x) - 20);
      const style = { small: true, halo: true, align: side ? "left" : "right", width } as const;
      const label = this.items.label(item[node], side);
      if (size[node] * scale >= 2 * NAMED) pen.text(label, x + (side ? 6 : -6), y - 8, style);
    }
    const first = Math.max(0, Math.floor(this.y.unit(HEAD, side)));
    const last = Math.min(this.n, this.y.unit(pen.height, side));
    if (scale < NAMED) return;
    for (let row = first; row < last; row++) this.paintName(pen, side, this.rows[side][row]);
  }

  private paintName(pen: Pen, side: Side, leaf: number, marked = false): void {
    const [x, y] = this.spot(side, leaf);
    const bold = marked || this.items.changed(leaf);
    const style = { small: true, bold, halo: marked, width: this.names - this.tips - 8 };
    const label = this.items.label(leaf, side);
    const align = side ? "right" : "left";
    if (marked)
      pen.rectangle(side ? x - style.width - 8 : x, y - 6, style.width + 8, 12, pen.wash(0.2));
    const box = pen.text(label, x + (side ? -4 : 4), y, { ...style, halo: false, align });
    const [from, to] = [side ? box.left - 3 : box.right + 3, this.across(side, this.names)];
    pen.line(from, y, to, y, pen.tone[leaf] ? pen.colour(leaf) : pen.wash(0.14));
  }

  /** Paints the lines between the leaves, or a sample where they are too many to tell apart. */
  private paintLines(pen: Pen, wanted: (leaf: number) => boolean, colour?: string): void {
    const leaves = this.rows[0].filter(
      (leaf) => SIDES.some((side) => this.y.sees(this.trees[side].y[leaf], side)) && wanted(leaf),
    );
    const named = this.y.scale >= NAMED;
    const [left, right] = both((side) => this.across(side, named ? this.names : this.tips + 3));
    const stride = Math.ceil(leaves.length / MOST_LINES);
    pen.context.globalAlpha = clamp(120 / leaves.length, 0.3, 1);
    for (let k = 0; k < leaves.length; k += stride) {
      const leaf = leaves[k];
      const [a, b] = both((side) => this.spot(side, leaf)[1]);
      const bold = leaves.length < 120 && (colour || pen.tone[leaf]);
      pen.curve(left, a, right, b, colour ?? pen.colour(leaf), bold ? 1.75 : 1);
    }
    pen.context.globalAlpha = 1;
  }

  private paintBelow(pen: Pen, { related }: Focus): void {
    const height = Math.max(1, this.y.scale);
    for (const side of SIDES) {
      const left = this.across(side, side ? this.names : this.tips);
      for (let leaf = 0; leaf < this.n; leaf++) {
        if (!(related[side][leaf] & BELOW)) continue;
        const top = this.spot(side, leaf)[1] - height / 2;
        pen.rectangle(left, top, this.names - this.tips, height + 0.5, pen.wash(0.2));
      }
    }
  }

  private paintFocus(pen: Pen, { item, related }: Focus): void {
    const { text, muted } = pen.theme;
    const within = (leaf: number) => Boolean((related[0][leaf] | related[1][leaf]) & BELOW);
    this.paintLines(pen, (leaf) => leaf === item || within(leaf), item < this.n ? text : muted);
    for (const side of SIDES) {
      const own = this.nodes[side][item];
      if (own < 0) continue;
      for (const [node, x] of this.trees[side].item.entries()) {
        const above = node !== this.n && (node === own || related[side][x] & ABOVE);
        if (above) this.paintBranch(pen, side, node, text, 2);
      }
      if (own < this.n) this.paintName(pen, side, own, true);
      else pen.node(item, ...this.spot(side, own), 5.5);
    }
  }
}
