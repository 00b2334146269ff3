// One side of the outline: layers from left to right, and a row for each item that shows.
import { count, whole } from "../shared/format";
import { type Axis, clamp } from "./axis";
import { HEAD } from "./boxes";
import type { Pair, Side } from "./data";
import type { Folds, Row } from "./folds";
import type { Items } from "./items";
import { LINE, SMALL_LINE } from "./pen";
import { type Frame, firstWhere } from "./picture";
import { ABOVE, BELOW } from "./reach";
import { TOP, type Tree } from "./tree";

const INDENT = 16;

export interface Scene {
  items: Items;
  folds: Folds;
  axis: Axis;
  /** The left edge of each side, and their width. */
  lefts: Pair<number>;
  paneWidth: number;
  /** On a phone the indents are slim, and a name may take two lines. */
  narrow: boolean;
}

/** One side as it is on screen now. */
export class Pane {
  readonly tree: Tree;
  readonly rows: Row[];
  private readonly indent: number;
  private readonly firstDepth: number;

  constructor(
    private readonly scene: Scene,
    readonly side: Side,
  ) {
    const { folds, axis, paneWidth } = scene;
    const all = folds.rows[side];
    const rowAt = (y: number) => firstWhere(all.length, (i) => this.y(all[i]) >= y);
    this.tree = folds.trees[side];
    this.rows = all.slice(
      rowAt(axis.start - axis.scale),
      rowAt(axis.start + axis.size + axis.scale),
    );
    // A deep branch is drawn from its shallowest row in view, and narrower, to leave room for names.
    let [least, most] = [Infinity, 0];
    for (const row of this.rows) {
      [least, most] = [Math.min(least, this.depth(row)), Math.max(most, this.depth(row))];
    }
    const room = paneWidth * (scene.narrow ? 0.18 : 0.3);
    this.firstDepth = most * 6 > room ? least : 0;
    this.indent = Math.min(
      scene.narrow ? INDENT / 2 : INDENT,
      room / Math.max(1, most - this.firstDepth),
    );
  }

  x(row: Row): number {
    const depth = Math.max(-1, this.depth(row) - this.firstDepth);
    return (
      Math.round(
        this.scene.lefts[this.side] + (this.scene.narrow ? 10 : 14) + depth * this.indent,
      ) + 0.5
    );
  }

  y(row: Row): number {
    return this.scene.axis.at(row.slot + 0.5, this.side);
  }

  /** Whether the row shows its item's listed change, or an item of this side only. */
  stands(row: Row): boolean {
    if (row.rest) return false;
    const item = this.tree.item[row.entry];
    const own = this.tree.branches.differs[row.entry] || this.tree.main(item) === row.entry;
    return Boolean(own) && this.scene.items.changed(item);
  }

  paint(frame: Frame): void {
    const { pen, focus, selected } = frame;
    const { items, axis, lefts, paneWidth } = this.scene;
    const related = focus?.related[this.side];
    const [left, height] = [lefts[this.side], Math.max(1, axis.scale - 1)];
    // Far out, one row for each pixel is all that can be seen; changes are never skipped.
    const stride = Math.ceil(1 / axis.scale);
    const rows = this.rows.filter((row) => row.slot % stride === 0 || this.stands(row));
    const marked = (row: Row) => !row.rest && [selected, focus?.item].includes(this.item(row));
    for (const row of rows) {
      const item = this.item(row);
      const top = this.y(row) - height / 2;
      const below = row.rest ? item === focus?.item : false;
      if (below || (item >= 0 && (related?.[item] ?? 0) & BELOW)) {
        pen.rectangle(left, top - 0.5, paneWidth, height + 1, pen.wash(0.1));
      }
      const x = this.x(row) - 9;
      if (this.stands(row) && axis.scale < 6) {
        pen.rectangle(x + 9, top, 14, height, pen.colour(item));
      } else if (this.stands(row)) {
        const from = this.side && items.shared(item) ? left : x;
        pen.rectangle(from, top, left + paneWidth - from, height, pen.wash(0.24, pen.colour(item)));
      }
      if (marked(row)) {
        pen.stroke(pen.theme.text, 1.5, (path) => path.rect(left + 1, top, paneWidth - 2, height));
      }
    }
    this.paintLinks(frame, rows);
    for (const row of this.named(rows, marked)) {
      const above = !row.rest && (related?.[this.item(row)] ?? 0) & ABOVE;
      this.paintRow(frame, row, Boolean(above) || marked(row));
    }
  }

  /** The side's name, and the way to the first row where its start is out of view. */
  paintHead({ pen }: Frame): void {
    const { items, lefts, paneWidth, axis } = this.scene;
    const [left, y] = [lefts[this.side] + 6, HEAD / 2 + 1];
    const box = pen.text(items.data.names[this.side], left, y, {
      bold: true,
      width: paneWidth - 12,
    });
    const first = this.rows.find((row) => this.y(row) > axis.start);
    if (!first || first.entry === TOP) return;
    const path = [...this.tree.path(first.entry), ...(first.rest ? [first.entry] : [])];
    const names = path.slice(-3).map((entry) => items.label(this.tree.item[entry], this.side));
    const style = {
      small: true,
      colour: pen.theme.muted,
      width: left + paneWidth - box.right - 20,
    };
    if (path.length)
      pen.text(`${path.length > 3 ? "… " : ""}› ${names.join(" › ")}`, box.right + 8, y, style);
  }

  private item(row: Row): number {
    return row.entry === TOP ? -1 : this.tree.item[row.entry];
  }

  private depth({ entry, rest }: Row): number {
    return entry === TOP ? 0 : this.tree.depth[entry] + Number(Boolean(rest));
  }

  private parent({ entry, rest }: Row): Row | undefined {
    const above = rest ? entry : this.tree.parent[entry];
    return above === TOP ? undefined : this.scene.folds.row(this.side, above);
  }

  private paintLinks({ pen, focus }: Frame, rows: Row[]): void {
    const { axis, folds } = this.scene;
    const onScreen = (y: number) => Math.round(clamp(y, 0, pen.height + 2)) + 0.5;
    const elbow = (path: CanvasRenderingContext2D, row: Row, upright: boolean) => {
      const parent = this.parent(row);
      if (!parent) return;
      const [x, y] = [this.x(parent), onScreen(this.y(row) - 0.5)];
      path.moveTo(x, upright ? onScreen(this.y(parent)) : y);
      path.lineTo(x, y);
      path.lineTo(this.x(row), y);
    };
    const trunks = new Set(rows);
    for (let row = rows.at(0); row; row = this.parent(row)) trunks.add(row);
    pen.stroke(pen.theme.line, 1, (path) => {
      for (const row of rows) elbow(path, row, false);
      for (const row of trunks) {
        if (row.lastChild < 0) continue;
        path.moveTo(this.x(row), onScreen(this.y(row)));
        path.lineTo(this.x(row), onScreen(axis.at(row.lastChild + 0.5, this.side) - 0.5));
      }
    });
    if (!focus) return;
    const own = folds.row(this.side, this.tree.main(focus.item));
    for (let row = own; row; row = this.parent(row)) trunks.add(row);
    pen.stroke(pen.theme.text, 2, (path) => {
      for (const row of trunks) {
        const item = row.rest ? -1 : this.item(row);
        if (item === focus.item || focus.related[this.side][item] & ABOVE) elbow(path, row, true);
      }
    });
  }

  /** The rows that get their names: all, or where they are too close, the biggest changes first. */
  private named(rows: Row[], marked: (row: Row) => boolean): Row[] {
    const { items, axis } = this.scene;
    if (axis.scale >= LINE - 2) return rows;
    const rank = (row: Row) =>
      this.stands(row) ? items.priority[this.item(row)] : items.listed.length + this.depth(row);
    const named: Row[] = [];
    for (const row of [
      ...this.rows.filter(marked),
      ...rows.toSorted((p, q) => rank(p) - rank(q)),
    ]) {
      const clear = (other: Row) => Math.abs(other.slot - row.slot) * axis.scale >= LINE;
      if (named.every(clear)) named.push(row);
    }
    return named;
  }

  private paintRow({ pen }: Frame, row: Row, bold: boolean): void {
    const { items, lefts, paneWidth, axis, narrow } = this.scene;
    const { tree } = this;
    const { entry, rest } = row;
    const [x, y, right] = [
      this.x(row),
      this.y(row),
      lefts[this.side] + paneWidth - (narrow ? 2 : 8),
    ];
    const halo = axis.scale < LINE - 2;
    const quiet = { small: true, colour: pen.theme.muted, halo };
    const changes = (number: number) => (number ? `, with ${count(number, "change")}` : "");
    if (rest) {
      const more = `⋯ ${whole(rest.children)} more`;
      const long = more + changes(rest.changes);
      pen.text(x + pen.fit(long, quiet)[1] < right ? long : more, x + 3, y, quiet);
      return;
    }
    const item = tree.item[entry];
    const folded = !tree.isLeaf(entry) && row.lastChild < 0;
    if (tree.isLeaf(entry)) {
      pen.node(item, x, y, 3.5);
      if (tree.branches.repeated[entry]) pen.dot(x, y, 2, pen.theme.background);
    } else {
      pen.node(item, x, y, 6.5, pen.tone[item] ? undefined : pen.wash(0.55));
      const [dx, dy] = folded ? [1, 0] : [0, 1];
      pen.stroke(pen.theme.background, 1.7, (path) => {
        path.moveTo(x - dx - 3 * dy, y - 3 * dx - dy);
        path.lineTo(x + 2 * dx, y + 2 * dy);
        path.lineTo(x - dx + 3 * dy, y + 3 * dx - dy);
      });
    }
    const stands = this.stands(row);
    const sign = stands || !items.shared(item) ? `${items.sign(item)} ` : "";
    const below = `${whole(tree.branches.below[entry])} below`;
    const notes = folded ? [below + changes(tree.changesIn(entry, false)), below] : [];
    if (tree.branches.repeated[entry]) notes.push("also here");
    const style = { bold: bold || (stands && items.shared(item)), halo, width: right - x - 11 };
    const name = sign + items.label(item, this.side);
    if (narrow && pen.fit(name, style)[0] !== name) {
      if (axis.scale > 2 * SMALL_LINE) pen.wrapped(name, x + 11, y, { ...style, small: true });
      else pen.text(name, x + 11, y, { ...style, small: true });
      return;
    }
    const box = pen.text(name, x + 11, y, style);
    const note = notes.find((text) => box.right + 6 + pen.fit(text, quiet)[1] <= right);
    if (note) pen.text(note, box.right + 6, y, quiet);
  }
}
