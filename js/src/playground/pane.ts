// One diagram: its canvas, the way from one picture to the next, and finding items in it.
import type { ZoomTransform } from "d3-zoom";
import { h } from "../shared/dom";
import { Surface } from "../shared/surface";
import { paintBands } from "./bands";
import type { Shape } from "./data";
import { between, type Geometry, gather, geometry, layersOf, type Points } from "./geometry";
import { Names, SHORT } from "./names";
import { type Picture, paintDiagram } from "./paint";

const TRAVEL_MS = 320;
/** Zooming spreads the layers only until they are this far apart. */
const ROOMY_PITCH = 44;
/** In a large order, only the movement of so few items is shown. */
const ALWAYS_ANIMATED = 300;
const FEW_MOVERS = 8;
/** The least radius of an item that is named. */
const NOTICEABLE = 3.5;

export class Pane {
  readonly surface: Surface;
  readonly element: HTMLElement;
  readonly title = h("b");
  readonly caption = h("span", { class: "posim-muted" });
  private readonly named: boolean;
  private picture?: Picture;
  private known?: { shape: Shape; size: string; spots: Geometry };
  private painted?: { items: Points; ends: Points };
  private travel?: { from: { items: Points; ends: Points }; start: number };

  constructor(
    description: string,
    private readonly labels: string[],
    private readonly view: () => ZoomTransform,
    resized: () => void,
  ) {
    this.named = labels.some((label) => label.length > SHORT);
    this.surface = new Surface(description, (context) => this.paint(context), resized);
    const heading = h("figcaption", {}, this.title, this.caption);
    this.element = h("figure", { class: "posim-pg-pane" }, heading, this.surface.element);
  }

  show(picture: Picture): void {
    const before = this.picture?.side;
    this.picture = picture;
    if (before && before !== picture.side) {
      const { spotOf, shape } = picture.side;
      const { across, layer } = before.shape;
      const movers = this.labels.filter((_, i) => {
        const [from, to] = [before.spotOf[i], spotOf[i]];
        return across[from] !== shape.across[to] || layer[from] !== shape.layer[to];
      }).length;
      const small = this.labels.length <= ALWAYS_ANIMATED || movers <= FEW_MOVERS;
      const calm = matchMedia("(prefers-reduced-motion: reduce)").matches;
      const from = small && !calm && this.painted;
      if (movers) this.travel = from ? { from, start: performance.now() } : undefined;
    }
    this.surface.redraw();
  }

  /** Where an item is, or is going, on the canvas. */
  position(item: number): [number, number] {
    const { spots, dx, dy } = this.layout();
    const spot = this.side.spotOf[item];
    return [spots.x[spot] + dx, spots.y[spot] + dy];
  }

  /** The item at a point of the canvas, or -1. */
  itemAt([px, py]: [number, number]): number {
    const { spots, dx, dy } = this.layout();
    let [nearest, least] = [-1, 10];
    for (let spot = 0; spot < spots.x.length; spot++) {
      const distance = Math.hypot(spots.x[spot] + dx - px, spots.y[spot] + dy - py) - spots.r[spot];
      if (distance < least) [nearest, least] = [this.side.itemAt[spot], distance];
    }
    return nearest;
  }

  /** Where an arrow key leads from an item: along its layer, or to the nearest on the next. */
  neighbour(item: number, right: number, down: number): number {
    const { shape, spotOf, itemAt } = this.side;
    const layers = layersOf(shape);
    if (item < 0) return itemAt[layers[0][0]];
    const spot = spotOf[item];
    const row = layers[shape.layer[spot] + down];
    if (!row?.length) return item;
    if (!down) return itemAt[row[row.indexOf(spot) + right] ?? spot];
    const offset = (other: number) => Math.abs(shape.across[other] - shape.across[spot]);
    return itemAt[
      row.reduce((best, other) => (offset(other) < offset(best) - 1e-6 ? other : best))
    ];
  }

  private get side() {
    return (this.picture as Picture).side;
  }

  private layout(): { spots: Geometry; dx: number; dy: number } {
    const { width, height } = this.surface;
    const { k, x, y } = this.view();
    const { shape } = this.side;
    const tall = Math.min(k, Math.max(1, (ROOMY_PITCH * layersOf(shape).length) / height));
    const size = `${width * k} ${height * tall}`;
    if (this.known?.shape !== shape || this.known.size !== size) {
      if (this.known?.size !== size) this.travel = undefined;
      this.known = { shape, size, spots: geometry(shape, width * k, height * tall, this.named) };
    }
    return { spots: this.known.spots, dx: x, dy: k > 1 ? (y * (tall - 1)) / (k - 1) : 0 };
  }

  private paint(context: CanvasRenderingContext2D): void {
    if (!this.picture) return;
    const { spots, dx, dy } = this.layout();
    let [items, ends]: Points[] = [gather(spots, this.side.spotOf), spots];
    for (const item of this.picture.wanted) items.r[item] = Math.max(items.r[item], NOTICEABLE);
    const time = this.travel ? (performance.now() - this.travel.start) / TRAVEL_MS : 1;
    if (this.travel && time < 1) {
      const share = 1 - (1 - time) ** 3;
      items = between(this.travel.from.items, items, share);
      ends = between(this.travel.from.ends, ends, share);
      this.surface.redraw();
    } else this.travel = undefined;
    this.painted = { items, ends };
    this.element.toggleAttribute("data-moving", Boolean(this.travel));

    const { width, height } = this.surface;
    const frame = { left: -dx, top: -dy, width, height };
    context.translate(dx, dy);
    const { bands } = this.side.shape;
    const taken = bands ? paintBands(context, bands, spots, frame, this.picture.theme) : [];
    paintDiagram(context, this.picture, spots, ends, items);
    new Names(context, this.picture, this.labels, spots, items, frame, taken).paint(this.named);
  }
}
