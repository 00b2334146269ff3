// Trees and DAGs: two outlines whose equal parts are level, with a ribbon for each move.
import { Axis, clamp } from "./axis";
import { HEAD } from "./boxes";
import { both, type Outline, type Pair, SIDES } from "./data";
import { Folds, type Preset, type Row } from "./folds";
import type { Items } from "./items";
import { Pane, type Scene } from "./outline-paint";
import type { Frame, Hit, Picture } from "./picture";
import { TOP } from "./tree";

const ROW = 20;
/** On a phone a name takes two lines. */
const TALL_ROW = 28;

export class OutlinePicture implements Picture {
  readonly y = new Axis(1, { fit: TALL_ROW, zoom: 34 });
  private readonly folds: Folds;
  private readonly scene: Scene;

  constructor(
    private readonly items: Items,
    outline: Outline,
    private readonly folded: () => void,
  ) {
    this.folds = new Folds(items, outline);
    this.scene = {
      items,
      folds: this.folds,
      axis: this.y,
      lefts: [0, 0],
      paneWidth: 0,
      narrow: false,
    };
    this.y.extent = this.folds.slots;
  }

  resize(width: number, height: number): void {
    this.scene.narrow = width < 540;
    const gutter = this.scene.narrow ? 20 : clamp(width * 0.1, 44, 110);
    const opening = !this.y.size;
    this.scene.paneWidth = (width - gutter) / 2;
    this.scene.lefts = [0, (width + gutter) / 2];
    this.y.resize(HEAD + 2, height - HEAD - 6);
    if (opening) this.showBiggest();
  }

  preset(preset: Preset): void {
    this.folds.preset(preset);
    this.y.extent = this.folds.slots;
    this.showBiggest();
  }

  paint(frame: Frame): void {
    const { pen } = frame;
    const panes = both((side) => new Pane(this.scene, side));
    pen.clipped(pen.body, () => {
      this.paintRibbons(frame, panes);
      for (const pane of panes) pane.paint(frame);
    });
    for (const pane of panes) pane.paintHead(frame);
  }

  at(x: number, y: number): Hit | null {
    const { lefts, paneWidth } = this.scene;
    if (x > paneWidth && x < lefts[1]) return null;
    const side = x > paneWidth ? 1 : 0;
    const pane = new Pane(this.scene, side);
    const slot = Math.floor(this.y.unit(y, side));
    const row = pane.rows.find((it) => it.slot === slot);
    if (!row) return null;
    const item = row.entry === TOP ? TOP : pane.tree.item[row.entry];
    const unfold = (open: boolean) => () => this.unfold(item, open, row.slot, side);
    if (row.rest) return { hint: "Click to unfold.", action: unfold(true) };
    if (!pane.tree.isLeaf(row.entry) && Math.abs(x - pane.x(row)) < 10) {
      const folded = row.lastChild < 0;
      return {
        item,
        side,
        hint: `Click to ${folded ? "unfold" : "fold"}.`,
        action: unfold(folded),
      };
    }
    const path = pane.tree.path(row.entry);
    const names = path.slice(-6).map((entry) => this.items.label(pane.tree.item[entry], side));
    const hint = path.length
      ? `under ${path.length > 6 ? "… › " : ""}${names.join(" › ")}`
      : undefined;
    return { item, side, hint };
  }

  reveal(item: number): void {
    const { folds } = this;
    const rows = SIDES.flatMap((side) =>
      folds.trees[side].entries(item).map((entry) => folds.row(side, entry)),
    );
    const shows = rows.every(Boolean);
    if (!shows) folds.peek(item, rows.some(Boolean));
    this.y.extent = this.folds.slots;
    this.show(item, Math.max(this.y.scale, shows && this.y.scale >= this.row - 4 ? 0 : this.row));
    this.y.pan(0);
  }

  step(item: number, dx: number, dy: number): number {
    const side = item < 0 || this.items.has(0, item) ? 0 : 1;
    const tree = this.folds.trees[side];
    const row = item < 0 ? undefined : this.folds.row(side, tree.home[item]);
    if (row && dx) {
      const foldable = !tree.isLeaf(row.entry) && (dx > 0 || row.lastChild >= 0);
      if (foldable) this.unfold(item, dx > 0, row.slot, side);
      const parent = tree.parent[row.entry];
      return dx < 0 && !foldable && parent !== TOP ? tree.item[parent] : item;
    }
    // The keys walk into folded siblings too, so that they reach every item.
    const open = (entry: number) =>
      tree.parent[entry] === TOP ||
      (this.folds.row(side, tree.parent[entry])?.lastChild ?? -1) >= 0;
    const by = dy < 0 ? -1 : 1;
    for (let at = (row?.entry ?? -1) + by; at >= 0 && at < tree.item.length; at += by) {
      if (open(at) && !tree.branches.repeated[at]) return tree.item[at];
    }
    return item;
  }

  private get row(): number {
    return this.scene.narrow ? TALL_ROW : ROW;
  }

  /** Folds or unfolds, and keeps the row that was clicked where it is. */
  private unfold(item: number, open: boolean, slot: number, side: 0 | 1): void {
    const { folds, y: axis } = this;
    const home = item === TOP ? undefined : folds.trees[side].home[item];
    const slotNow = () => (home === undefined ? slot : (folds.row(side, home)?.slot ?? slot));
    const before = axis.at(slotNow(), side);
    folds.unfold(item, open);
    axis.extent = folds.slots;
    axis.fitted = false;
    axis.pan(before - axis.at(slotNow(), side));
    this.folded();
  }

  private mainRows(item: number): Pair<Row | undefined> {
    return both((side) => this.folds.holder(side, this.folds.trees[side].main(item)));
  }

  private show(item: number, scale: number): void {
    const [a, b = a] = this.mainRows(item).flatMap((row) => (row ? [row.slot + 0.5] : []));
    this.y.show([a, b], scale);
  }

  private showBiggest(): void {
    this.y.fit();
    if (this.y.scale >= this.row - 3) return;
    const biggest = this.items.listed.at(0);
    if (biggest === undefined) this.y.show([0, 0], this.row);
    else this.show(biggest, this.row);
  }

  /** A ribbon where both ends of a move show, and a line where one end is folded away. */
  private paintRibbons({ pen, focus }: Frame, panes: Pair<Pane>): void {
    const { items, y: axis } = this;
    const [left, right] = [this.scene.paneWidth, this.scene.lefts[1]];
    const standing = panes.flatMap((pane) =>
      pane.rows.filter((row) => pane.stands(row)).map((row) => pane.tree.item[row.entry]),
    );
    const biggest = [...new Set(standing)].sort((p, q) => items.priority[p] - items.priority[q]);
    const height = Math.max(1, axis.scale - 1);
    for (const item of [...biggest.slice(0, 400).reverse(), ...(focus ? [focus.item] : [])]) {
      const [a, b] = this.mainRows(item);
      if (!a || !b) continue;
      const [y0, y1] = [panes[0].y(a), panes[1].y(b)];
      const shows = (row: Row, pane: Pane) => !row.rest && pane.tree.item[row.entry] === item;
      const whole = shows(a, panes[0]) && shows(b, panes[1]);
      const own = item === focus?.item;
      if (whole && items.changed(item)) {
        pen.context.globalAlpha = 0.24;
        pen.ribbon(left, y0 - height / 2, right, y1 - height / 2, height, pen.colour(item));
      }
      pen.context.globalAlpha = whole || own ? 1 : 0.35;
      pen.curve(left, y0, right, y1, own ? pen.theme.text : pen.colour(item), own ? 2.5 : 1.25);
      pen.context.globalAlpha = 1;
    }
  }
}
