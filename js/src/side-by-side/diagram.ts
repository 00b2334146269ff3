// Any two orders as Hasse diagrams, top down, zooming together.
import { Axis, clamp } from "./axis";
import { type Box, HEAD, holds } from "./boxes";
import { both, type Diagram, type Pair, SIDES, type Side } from "./data";
import { type Name, paintNames } from "./diagram-names";
import type { Items } from "./items";
import type { Pen } from "./pen";
import type { Frame, Hit, Picture } from "./picture";
import { ABOVE, BELOW } from "./reach";

/** More than this only fill the picture with ink. */
const MOST_LINKS = 6000;

export class DiagramPicture implements Picture {
  readonly x: Axis;
  readonly y: Axis;
  private paneWidth = 0;
  private labels: Pair<Name[]> = [[], []];
  private readonly inView: Pair<number[]> = [[], []];
  private readonly sampled: Pair<boolean> = [false, false];

  constructor(
    private readonly items: Items,
    private readonly diagram: Diagram,
  ) {
    this.x = new Axis(diagram.breadth, { fit: 160, zoom: 160, centred: true });
    this.y = new Axis(diagram.depth, { fit: 90, zoom: 90 });
  }

  resize(width: number, height: number): void {
    this.paneWidth = width / 2;
    this.x.resize(10, this.paneWidth - 20);
    this.y.resize(HEAD + 4, height - HEAD - 16);
  }

  paint(frame: Frame): void {
    const { pen } = frame;
    pen.cached(`${this.x.state} ${this.y.state}`, () => {
      for (const side of SIDES) pen.clipped(this.pane(pen, side), () => this.paintAll(pen, side));
    });
    pen.line(this.paneWidth, 0, this.paneWidth, pen.height, pen.theme.line);
    for (const side of SIDES) {
      pen.clipped(this.pane(pen, side), () => {
        this.paintFocus(frame, side);
        const { room, step } = this.diagram.sides[side];
        this.labels[side] = paintNames(frame, this.items, side, {
          pane: this.pane(pen, side),
          inView: this.inView[side],
          radius: this.radius(side),
          pitch: [this.x.scale, this.y.scale * step],
          spot: (item) => [this.across(side, item), this.down(side, item)],
          room: (item) =>
            room[item] < this.diagram.breadth ? room[item] * this.x.scale : Infinity,
        });
      });
      const note = this.sampled[side] ? " (links sampled; zoom for more)" : "";
      const style = { bold: true, align: "center", width: this.paneWidth - 16 } as const;
      pen.text(
        this.items.data.names[side] + note,
        (side + 0.5) * this.paneWidth,
        HEAD / 2 + 1,
        style,
      );
    }
  }

  at(x: number, y: number): Hit | null {
    const side = x < this.paneWidth ? 0 : 1;
    let [item, least] = [this.labels[side].find(({ box }) => holds(box, x, y))?.item, 10];
    if (item !== undefined) least = this.radius(side) + 1;
    for (const candidate of this.inView[side]) {
      const distance = Math.hypot(this.across(side, candidate) - x, this.down(side, candidate) - y);
      if (distance < least) [item, least] = [candidate, distance];
    }
    return item === undefined ? null : { item, side };
  }

  reveal(item: number): void {
    const [a, b = a] = SIDES.filter((side) => this.items.has(side, item));
    const { sides } = this.diagram;
    this.x.show([sides[a].x[item], sides[b].x[item]]);
    this.y.show([sides[a].y[item], sides[b].y[item]]);
  }

  step(item: number, dx: number, dy: number): number {
    const side = item < 0 || this.items.has(0, item) ? 0 : 1;
    const { x, y } = this.diagram.sides[side];
    const [fromX, fromY] = item < 0 ? [this.diagram.breadth / 2, -1] : [x[item], y[item]];
    let [best, least] = [item, Infinity];
    for (let other = 0; other < this.items.count; other++) {
      const [right, below] = [x[other] - fromX, y[other] - fromY];
      const onTheWay = item < 0 || (dy ? below * dy > 0 : below === 0 && right * dx > 0);
      const distance = Math.abs(below) * this.diagram.breadth + Math.abs(right);
      if (onTheWay && distance < least && this.items.has(side, other))
        [best, least] = [other, distance];
    }
    return best;
  }

  private across(side: Side, node: number): number {
    return side * this.paneWidth + this.x.at(this.diagram.sides[side].x[node], side);
  }

  private down(side: Side, node: number): number {
    return this.y.at(this.diagram.sides[side].y[node], side);
  }

  private radius(side: Side): number {
    const layer = this.y.scale * this.diagram.sides[side].step;
    return clamp(Math.min(this.x.scale, layer) * 0.3, 1.75, 7);
  }

  private pane(pen: Pen, side: Side): Box {
    return { ...pen.body, left: side * this.paneWidth, right: (side + 1) * this.paneWidth };
  }

  /** Draws the links in view that `wanted` accepts, and returns whether they were too many. */
  private paintLinks(
    pen: Pen,
    side: Side,
    colour: string,
    width: number,
    wanted: (link: number) => unknown,
  ) {
    const { upper, lower } = this.diagram.sides[side];
    const { left, right, top, bottom } = this.pane(pen, side);
    const ends = (link: number) =>
      [
        this.across(side, upper[link]),
        this.down(side, upper[link]),
        this.across(side, lower[link]),
        this.down(side, lower[link]),
      ] as const;
    const links: number[] = [];
    for (let link = 0; link < upper.length; link++) {
      if (!wanted(link)) continue;
      const [x0, y0, x1, y1] = ends(link);
      if (y1 >= top && y0 <= bottom && Math.max(x0, x1) >= left && Math.min(x0, x1) <= right)
        links.push(link);
    }
    const stride = Math.ceil(links.length / MOST_LINKS);
    // One stroke for each link is quicker than one tangled path.
    for (let i = 0; i < links.length; i += stride)
      pen.link(...ends(links[i]), colour, stride > 1 ? 1 : width);
    return stride > 1;
  }

  private paintNodes(
    pen: Pen,
    side: Side,
    nodes: number[],
    draw: (item: number, x: number, y: number) => void,
  ) {
    const taken = new Set<number>();
    for (const item of nodes) {
      const [x, y] = [this.across(side, item), this.down(side, item)];
      const spot = (y >> 1) * pen.width + (x >> 1);
      if (!taken.has(spot)) draw(item, x, y);
      taken.add(spot);
    }
  }

  private paintAll(pen: Pen, side: Side): void {
    const [items, radius] = [this.items, this.radius(side)];
    const { lower, differs, y } = this.diagram.sides[side];
    const pane = this.pane(pen, side);
    const nodes: number[] = [];
    for (let item = 0; item < items.count; item++) {
      if (items.has(side, item) && holds(pane, this.across(side, item), this.down(side, item)))
        nodes.push(item);
    }
    // In the order in which they get their names.
    this.inView[side] = nodes.sort((p, q) => items.priority[p] - items.priority[q] || y[p] - y[q]);
    pen.context.globalAlpha = lower.length > 3 * nodes.length ? 0.55 : 1;
    this.sampled[side] = this.paintLinks(pen, side, pen.theme.line, 1, () => true);
    pen.context.globalAlpha = 1;
    pen.context.setLineDash([5, 3]);
    this.paintLinks(pen, side, pen.theme.muted, 1.5, (link) => differs[link]);
    pen.context.setLineDash([]);
    const quiet = nodes.filter((item) => items.priority[item] >= items.data.changes.item.length);
    this.paintNodes(pen, side, quiet, (item, x, y) => pen.node(item, x, y, radius));
    this.paintNodes(pen, side, nodes.slice(0, nodes.length - quiet.length), (item, x, y) => {
      pen.dot(x, y, radius + 1, pen.colour(item));
      const style = {
        align: "center",
        small: true,
        bold: true,
        colour: pen.theme.background,
      } as const;
      if (radius > 5) pen.text(items.sign(item), x, y, style);
    });
  }

  private paintFocus({ pen, focus, selected }: Frame, side: Side): void {
    const [items, radius] = [this.items, this.radius(side)];
    const { upper, lower } = this.diagram.sides[side];
    if (focus && items.has(side, focus.item)) {
      const related = focus.related[side];
      pen.context.globalAlpha = 0.5;
      pen.rectangle(0, 0, pen.width, pen.height, pen.theme.background);
      pen.context.globalAlpha = 1;
      for (const [way, colour] of [
        [BELOW, pen.wash(0.42)],
        [ABOVE, pen.theme.text],
      ] as const) {
        const member = (node: number) => node === focus.item || related[node] & way;
        // A junction is on the way when items at both of its ends are.
        const ends = both(() => new Set<number>());
        for (let link = 0; link < upper.length; link++) {
          if (lower[link] >= items.count && member(upper[link])) ends[0].add(lower[link]);
          if (upper[link] >= items.count && member(lower[link])) ends[1].add(upper[link]);
        }
        const on = (node: number) => member(node) || (ends[0].has(node) && ends[1].has(node));
        this.paintLinks(pen, side, colour, 2, (link) => on(upper[link]) && on(lower[link]));
        const nodes = this.inView[side].filter((item) => related[item] & way);
        this.paintNodes(pen, side, nodes, (item, x, y) => {
          pen.dot(x, y, radius + (radius > 3 ? 2.5 : 1), colour);
          pen.dot(x, y, radius, pen.colour(item));
        });
      }
    }
    for (const item of new Set([selected, focus?.item ?? -1])) {
      if (item < 0 || !items.has(side, item)) continue;
      const [x, y] = [this.across(side, item), this.down(side, item)];
      pen.dot(x, y, radius + 5.5, pen.theme.text);
      pen.dot(x, y, radius + 3, pen.theme.background);
      pen.dot(x, y, radius + 1, pen.colour(item));
    }
  }
}
