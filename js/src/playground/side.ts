// One of the two orders, as a diagram needs it.
import type { Numbers } from "../shared/arrays";
import type { Frame, Shape, Stage } from "./data";
import { neighbours } from "./graph";
import { layOut } from "./layout";

const NO_LINKS: [Numbers, Numbers] = [new Uint8Array(), new Uint8Array()];

/**
 * A shape is made of spots, which the links join, and each item stands on one. A shuffle keeps
 * the shape and moves the items. A rewiring has a new shape, with item i on spot i.
 */
export class Side {
  readonly shape: Shape;
  readonly upper: Numbers;
  readonly lower: Numbers;
  readonly spotOf: ArrayLike<number>;
  readonly itemAt: Int32Array;
  /** Whether each item, and each link, is somewhere else on the other side. */
  readonly itemMoved: Uint8Array;
  readonly linkMoved: Uint8Array;
  private readonly sizes: Numbers;
  private readonly ranking: Stage["ranking"];
  private uppers?: number[][];

  constructor(stage: Stage, frame: Frame, changed: boolean) {
    const { place, rewiring } = frame;
    const [upper, lower] = stage.links ?? NO_LINKS;
    const own = changed ? rewiring : undefined;
    const items = new Int32Array(stage.labels.length).map((_, i) => i);
    this.shape = own && frame.movers.length ? layOut(own.upper, lower, stage.across) : stage;
    this.upper = own?.upper ?? upper;
    this.lower = lower;
    this.sizes = own?.below ?? stage.below;
    this.ranking = own ? undefined : stage.ranking;
    this.spotOf = changed && place ? place : items;
    this.itemAt = new Int32Array(items.length);
    for (const item of items) this.itemAt[this.spotOf[item]] = item;
    this.itemMoved = new Uint8Array(items.length);
    this.linkMoved = new Uint8Array(upper.length);
    for (const item of frame.movers) this.itemMoved[item] = 1;
    for (let k = 0; rewiring && k < upper.length; k++) {
      this.linkMoved[k] = Number(rewiring.upper[k] !== upper[k]);
    }
  }

  /** How many items lie below one. */
  below(item: number): number {
    return this.sizes[this.spotOf[item]];
  }

  /** The items at the upper ends of an item's links. */
  parents(item: number): number[] {
    this.uppers ??= neighbours(this.itemAt.length, this.lower, this.upper);
    return this.uppers[this.spotOf[item]].map((spot) => this.itemAt[spot]);
  }

  /** For each item, whether it lies below the given one. */
  downSet(item: number): Uint8Array {
    const top = this.spotOf[item];
    const inside = new Uint8Array(this.itemAt.length);
    if (this.ranking) {
      const [position, start] = this.ranking;
      return inside.map((_, other) => Number(position[this.spotOf[other]] >= start[top]));
    }
    const children = neighbours(inside.length, this.upper, this.lower);
    const reached = new Set([top]);
    for (const spot of reached) for (const child of children[spot]) reached.add(child);
    for (const spot of reached) inside[this.itemAt[spot]] = Number(spot !== top);
    return inside;
  }
}
