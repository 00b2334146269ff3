// A shape in pixels: where each spot is, how large it can be, and the room left for its name.
import type { Shape } from "./data";

const MARGIN = 10;
const LARGEST = 23;
/** The room for the names of bands. */
export const GUTTER = 72;
/** From this many items on, a diagram shows the whole more than its parts. */
export const MANY = 100;
/** Closer than this, the spots of a layer take turns in several rows. */
const CROWDED = 6;

export interface Points {
  x: Float32Array;
  y: Float32Array;
  r: Float32Array;
}

export interface Geometry extends Points {
  /** The distance to the next spot of the layer on either side, or twice that to the edge. */
  left: Float32Array;
  right: Float32Array;
  /** The distance between two layers. */
  pitch: number;
  /** The spots of each layer, from left to right. */
  layers: number[][];
}

const LAYERS = new WeakMap<Shape, number[][]>();

export function layersOf(shape: Shape): number[][] {
  let layers = LAYERS.get(shape);
  if (!layers) {
    const { across, layer } = shape;
    layers = Array.from({ length: Math.max(...layer) + 1 }, (): number[] => []);
    for (const [spot, own] of layer.entries()) layers[own].push(spot);
    for (const spots of layers) spots.sort((a, b) => across[a] - across[b]);
    LAYERS.set(shape, layers);
  }
  return layers;
}

export function emptyPoints(n: number): Points {
  return { x: new Float32Array(n), y: new Float32Array(n), r: new Float32Array(n) };
}

/** The spots' places and sizes. They stay small if `named`: the labels would not fit inside. */
export function geometry(shape: Shape, width: number, height: number, named: boolean): Geometry {
  const layers = layersOf(shape);
  const n = shape.layer.length;
  const { x, y, r } = emptyPoints(n);
  const [left, right] = [new Float32Array(n), new Float32Array(n)];
  const pitch = (height - MARGIN * (named ? 2 : 1)) / layers.length;
  const many = n > MANY;
  const usual = Math.min(Math.max(15, width / 35), LARGEST);
  let largest = Math.min(named ? 9 : many ? 13 : usual, Math.max(pitch * 0.39, 1.3));
  const start = shape.bands ? GUTTER : MARGIN;
  // In bands, all rows are spaced alike, however short.
  const cell = (width - start - MARGIN) / Math.max(...layers.map((spots) => spots.length));
  for (const [layer, spots] of layers.entries()) {
    for (const spot of spots) x[spot] = start + shape.across[spot] * (width - start - MARGIN);
    let gap = shape.bands ? cell : Number.POSITIVE_INFINITY;
    for (const [k, spot] of spots.entries()) {
      left[spot] = k ? x[spot] - x[spots[k - 1]] : 2 * x[spot];
      right[spot] = k + 1 < spots.length ? x[spots[k + 1]] - x[spot] : 2 * (width - x[spot]);
      if (k) gap = Math.min(gap, left[spot]);
    }
    // Rows that are as far apart as the spots in them, and together fill most of the pitch.
    const turns = Math.floor(Math.min(CROWDED / gap + 1, Math.sqrt((0.7 * pitch) / gap)));
    const rows = shape.bands ? 1 : Math.max(1, turns);
    const room = gap * rows;
    for (const [k, spot] of spots.entries()) {
      const aside = rows > 1 ? ((k % rows) - (rows - 1) / 2) * room : 0;
      y[spot] = MARGIN / 2 + (layer + 0.5) * pitch + aside;
      r[spot] = Math.min(largest, Math.max(room * 0.46, 1.3));
    }
    // Or a few stragglers far down would look like the most important items.
    if (many && spots.length) largest = Math.min(largest, Math.max(r[spots[0]], 3));
  }
  return { x, y, r, left, right, pitch, layers };
}

/** The points that `index` lists. */
export function gather({ x, y, r }: Points, index: ArrayLike<number>): Points {
  const pick = (values: Float32Array) => values.map((_, k) => values[index[k]]);
  return { x: pick(x), y: pick(y), r: pick(r) };
}

/** The points `share` of the way from some to others. */
export function between(from: Points, to: Points, share: number): Points {
  const blend = (key: keyof Points) =>
    to[key].map((end, k) => end + (from[key][k] - end) * (1 - share));
  return { x: blend("x"), y: blend("y"), r: blend("r") };
}
