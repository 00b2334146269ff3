// Rankings and graded lists: two named columns, joined by lines and flows.
import { Axis, clamp } from "./axis";
import { HEAD } from "./boxes";
import { bandGroup, describe, flowGroup, rowAt, runAt, sortFlows, trayGroup } from "./column-bands";
import { type Label, placeLabels } from "./column-labels";
import { OWN_LINE, paintBar, paintFlows, type Scene } from "./column-paint";
import { both, type Columns, type Pair, SIDES, type Side, type Top } from "./data";
import type { Items } from "./items";
import { LINE, type Pen, SMALL_LINE } from "./pen";
import { type Frame, firstWhere, type Group, type Hit, type Picture } from "./picture";
import { ABOVE } from "./reach";

/** The room for the line from a name to its place on the bar. */
const LEADER = { wide: 24, narrow: 16 };
/** Up to this width, names would be cut to a letter or two. */
const NARROW = 520;

export class ColumnsPicture implements Picture {
  readonly y: Axis;
  private readonly scene: Scene;
  private labels: Pair<Label[]> = [[], []];
  private labelState = "";
  private sampled = false;
  private readonly letters: number;

  constructor(
    private readonly items: Items,
    private readonly columns: Columns,
    private readonly open: (group: Group) => void,
    top?: Top,
  ) {
    const { sides, shared, tray, extent } = columns;
    const crowd = Math.max(...both((side) => sides[side].order.length - shared));
    const zoom = 34 * Math.max(1, crowd && crowd / (extent - tray));
    this.y = new Axis(extent, { fit: 34, zoom });
    const longest = (texts: string[]) => texts.reduce((most, t) => Math.max(most, t.length), 0);
    this.letters = Math.max(...both((side) => longest(items.data.places[side].texts)));
    this.scene = {
      items,
      columns,
      flows: sortFlows(columns),
      axis: this.y,
      bars: [0, 0],
      barWidth: 0,
      narrow: false,
      top,
    };
  }

  resize(width: number, height: number): void {
    const narrow = width <= NARROW;
    const barWidth = clamp(this.letters * 7.5 + 10, narrow ? 38 : 44, narrow ? 44 : 84);
    const middle = narrow ? 44 : clamp(width * 0.4 - 190, 70, 380);
    Object.assign(this.scene, { narrow, barWidth });
    this.scene.bars = [(width - middle) / 2 - barWidth, (width + middle) / 2];
    this.y.resize(HEAD + 4, height - HEAD - 10);
  }

  paint({ pen, focus, selected }: Frame): void {
    const { scene, items, columns, y: axis } = this;
    const { bars, barWidth } = scene;
    const state = `${axis.state} ${scene.narrow} ${selected}`;
    if (state !== this.labelState) this.labels = both((side) => this.place(side, selected));
    this.labelState = state;

    pen.cached(`${axis.state} ${scene.top?.depth}`, () =>
      pen.clipped(pen.body, () => {
        this.sampled = paintFlows(pen, scene);
        for (const side of SIDES) paintBar(pen, scene, side);
      }),
    );
    pen.clipped(pen.body, () => {
      const join = (item: number, colour: string, width: number) => {
        const [y0, y1] = both((side) => axis.at(columns.sides[side].y[item]));
        if (items.shared(item)) pen.curve(bars[0] + barWidth, y0, bars[1], y1, colour, width);
      };
      pen.context.globalAlpha = focus ? 0.45 : 1;
      for (const { item, picked } of this.labels.flat()) {
        if (picked && items.changed(item) && this.alone(item))
          join(item, pen.colour(item), items.priority[item] ? 1.5 : 3.5);
      }
      pen.context.globalAlpha = 1;
      for (const item of new Set([selected, focus?.item ?? -1])) {
        if (item < 0) continue;
        join(item, pen.theme.text, 5);
        join(item, pen.colour(item), 3);
      }
      for (const side of SIDES) {
        if (focus) this.paintRelated(pen, side, focus.related[side]);
        this.paintLabels(pen, side, [selected, focus?.item ?? -1]);
      }
    });
    for (const side of SIDES) {
      const style = {
        bold: true,
        align: side ? "left" : "right",
        width: bars[0] + barWidth - 8,
      } as const;
      pen.text(items.data.names[side], side ? bars[1] : bars[0] + barWidth, HEAD / 2 + 1, style);
    }
    if (this.sampled) {
      const style = { small: true, align: "center", colour: pen.theme.muted } as const;
      const width = bars[1] - bars[0] - barWidth - 6;
      const note = scene.narrow
        ? "sample"
        : width > 190
          ? "a sample of the lines; zoom for all"
          : "lines sampled";
      pen.text(note, pen.width / 2, HEAD / 2 + 1, { ...style, width: width + 4 });
    }
  }

  at(x: number, y: number): Hit | null {
    const { items, columns, y: axis } = this;
    const { bars, barWidth } = this.scene;
    const side = x < bars[0] + barWidth ? 0 : 1;
    if (x < bars[0] || x > bars[1] + barWidth) {
      const label = this.labels[side].find((it) => Math.abs(it.y - y) <= this.line / 2 + 2);
      return label ? { item: label.item, side } : null;
    }
    if (x > bars[0] + barWidth && x < bars[1]) return this.between(x, y);
    const { order, bands } = columns.sides[side];
    if (axis.unit(y) >= columns.tray && order.length > columns.shared) {
      return this.opener(trayGroup(items, columns, side));
    }
    const row = rowAt(columns, side, axis.unit(y));
    if (row < 0) return null;
    const band = bandGroup(items, columns, side, runAt(bands, row));
    if (band.items.length > 1 && band.items.length * axis.scale > 4) return this.opener(band);
    return { item: order[row], side };
  }

  reveal(item: number): void {
    const { items, columns, y: axis } = this;
    const sides = SIDES.filter((side) => items.has(side, item));
    const named = (side: Side) => this.place(side, -1).some((label) => label.item === item);
    if (sides.every(named)) return;
    const [a, b = a] = sides.map((side) => columns.sides[side].y[item]);
    const { order, y } = columns.sides[sides[0]];
    const pitch = items.shared(item) ? 1 : 2 * (y[order[columns.shared]] - columns.tray);
    axis.show(
      [a, b],
      Math.min((this.line + 4) / pitch, axis.size / (1.3 * Math.abs(a - b) + 2 * pitch)),
    );
  }

  step(item: number, dx: number, dy: number): number {
    const { order } = this.columns.sides[item < 0 || this.items.has(0, item) ? 0 : 1];
    return order[clamp(order.indexOf(item) + dx + dy, 0, order.length - 1)];
  }

  /** The height that a name takes. */
  private get line(): number {
    return this.scene.narrow ? 2 * SMALL_LINE + 3 : LINE;
  }

  private place(side: Side, selected: number): Label[] {
    const { shared, height, tray, extent, sides } = this.columns;
    const view = { items: this.items, axis: this.y, selected, line: this.line };
    const { order, y, cut } = sides[side];
    const first = cut === null ? shared : firstWhere(shared, (row) => y[order[row]] > cut);
    // The gap has words of its own, which the names keep clear of.
    const clear = (LINE * 0.7) / this.y.scale;
    return [
      { from: 0, to: first, top: 0, bottom: cut === null ? height : cut - clear },
      { from: first, to: shared, top: (cut ?? 0) + clear, bottom: height },
      { from: shared, to: order.length, top: tray, bottom: extent },
    ].flatMap((rows) => placeLabels(view, sides[side], side, rows));
  }

  private paintLabels(pen: Pen, side: Side, marked: number[]): void {
    const { items, line, y: axis } = this;
    const { bars, barWidth, narrow } = this.scene;
    const leader = narrow ? LEADER.narrow : LEADER.wide;
    const [edge, out] = side ? [bars[1] + barWidth, 1] : [bars[0], -1];
    const align = side ? "left" : "right";
    let labels = this.labels[side];
    const guest = marked[1];
    if (this.columns.sides[side].y[guest] > 0 && !labels.some(({ item }) => item === guest)) {
      // A hovered item with no name of its own borrows the room of its neighbours.
      const y = axis.at(this.columns.sides[side].y[guest]);
      labels = labels.filter((label) => Math.abs(label.y - y) >= line);
      labels.push({ item: guest, anchor: y, y, picked: true });
    }
    for (const { item, anchor, y, picked } of labels) {
      const bold = marked.includes(item);
      const colour = pen.colour(item);
      const room = bars[0] - leader - 12;
      if (bold)
        pen.rectangle(side ? edge + leader : 0, y - line / 2, room + 12, line, pen.wash(0.12));
      const [near, far] = [edge + out * (leader - 8), edge + out * leader];
      pen.line(edge, anchor, near, y, colour, bold ? 2 : 1);
      const sign = items.sign(item);
      if (sign)
        pen.text(sign, far - out * 2, y, { align: "center", small: true, colour, bold: true });
      let x = far + out * 6;
      // Where room is short, the name matters more than a long rank.
      const ranked = (picked && !narrow) || !items.shared(item);
      if (ranked && items.place(side, item).length * 28 < room) {
        const style = { align, small: true, colour: pen.theme.muted, width: 70 } as const;
        const box = pen.text(items.place(side, item), x, y, style);
        x += out * (box.right - box.left + 6);
      }
      const quiet = picked && !bold && !(items.changed(item) && items.shared(item));
      const biggest = items.priority[item] === 0 && items.shared(item);
      const style = { align, bold: bold || biggest, width: room - Math.abs(x - far) + 4 } as const;
      pen[narrow ? "wrapped" : "text"](items.label(item, side), x, y, {
        ...style,
        small: narrow,
        colour: quiet ? pen.theme.muted : undefined,
      });
    }
  }

  /** A strip beside the bar: dark along what lies above the item, grey along what lies below. */
  private paintRelated(pen: Pen, side: Side, related: Uint8Array): void {
    const { order } = this.columns.sides[side];
    const { bars, barWidth } = this.scene;
    const colours = [pen.theme.text, pen.wash(0.42)];
    const x = side ? bars[1] - 2 : bars[0] + barWidth - 2;
    let [from, current] = [HEAD, 0];
    for (let y = HEAD; y <= pen.height + 1; y++) {
      const row = y > pen.height ? -1 : rowAt(this.columns, side, this.y.unit(y + 0.5));
      const relation = row < 0 ? 0 : related[order[row]];
      if (relation === current) continue;
      if (current) pen.rectangle(x, from, 4, y - from, colours[current & ABOVE ? 0 : 1]);
      [from, current] = [y, relation];
    }
  }

  /** The line or flow under a point between the bars. Named lines and thin flows come first. */
  private between(x: number, y: number): Hit | null {
    const { items, columns, y: axis } = this;
    const { bars, barWidth } = this.scene;
    const [a, b] = columns.sides;
    // How far an S-curve has risen at x: bisect its horizontal cubic for the parameter.
    const across = (x - bars[0] - barWidth) / (bars[1] - bars[0] - barWidth);
    const t =
      firstWhere(256, (i) => 1.5 * (i / 256) * (1 - i / 256) + (i / 256) ** 3 >= across) / 256;
    const risen = t * t * (3 - 2 * t);
    const gap = (item: number) => y - axis.at(a.y[item] + (b.y[item] - a.y[item]) * risen);
    const nearest = (candidates: Iterable<number>) => {
      let [best, least] = [-1, 4];
      for (const item of candidates) {
        const distance = items.shared(item) ? Math.abs(gap(item)) : least;
        if (distance < least) [best, least] = [item, distance];
      }
      return best < 0 ? null : { item: best };
    };
    const named = nearest(
      this.labels.flat().flatMap(({ item }) => (this.alone(item) ? [item] : [])),
    );
    if (named || axis.scale >= OWN_LINE) return named;
    const { bundles, company } = this.scene.flows;
    const first = bundles.findLast((item) => {
      const [inside, height] = [gap(item) + axis.scale / 2, company[item] * axis.scale];
      return height > 1 && inside > -1.5 && inside < height + 1.5;
    });
    if (first === undefined) return nearest(this.scene.flows.shuffled.slice(0, 5000));
    return this.opener(flowGroup(items, columns, runAt(columns.flows, a.order.indexOf(first))));
  }

  /** Whether the item has a line of its own, rather than a place in a wide flow. */
  private alone(item: number): boolean {
    const company = this.scene.flows.company[item];
    return this.y.scale >= OWN_LINE || company === 1 || company * this.y.scale < 5;
  }

  private opener(group: Group): Hit {
    return { title: describe(group), hint: "Click to list them.", action: () => this.open(group) };
  }
}
