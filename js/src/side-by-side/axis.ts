import type { Pair, Side } from "./data";

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}

/**
 * One direction of a picture: from its units (rows, layers) to pixels. Text keeps its size, so
 * zooming only spreads things out, and each direction stops where more room would be no use.
 */
export class Axis {
  /** Pixels for each unit. */
  scale = 0;
  /** The pixels that the axis may use. */
  start = 0;
  size = 0;
  /** Where the user has not zoomed, the scale follows the size of the widget. */
  fitted = true;
  private offset = 0;
  /** How far side b is shifted, in units, to show both ends of a long move at once. */
  private lag = 0;

  constructor(
    public extent: number,
    private readonly limits: { fit: number; zoom: number; centred?: boolean },
  ) {}

  at(unit: number, side: Side = 0): number {
    return this.start + this.offset + (unit - side * this.lag) * this.scale;
  }

  unit(pixel: number, side: Side = 0): number {
    return (pixel - this.start - this.offset) / this.scale + side * this.lag;
  }

  sees(unit: number, side: Side = 0): boolean {
    const pixel = this.at(unit, side) - this.start;
    return pixel >= 0 && pixel <= this.size;
  }

  /** The share of the whole that lies before the view, and the share in view. */
  get window(): Pair<number> {
    const length = (this.extent + Math.abs(this.lag)) * this.scale;
    return [(Math.max(0, this.lag) * this.scale - this.offset) / length, this.size / length];
  }

  /** A key that changes whenever anything drawn along the axis would move. */
  get state(): string {
    return `${this.start} ${this.size} ${this.scale} ${this.offset} ${this.lag}`;
  }

  resize(start: number, size: number): void {
    [this.start, this.size] = [start, size];
    if (this.fitted) this.fit();
    else this.pan(0);
  }

  fit(): void {
    [this.scale, this.lag, this.fitted] = [this.least, 0, true];
    this.pan(0);
  }

  /** Scrolls by some pixels, and returns whether anything moved. */
  pan(pixels: number): boolean {
    const before = this.offset;
    const most = Math.max(0, this.lag) * this.scale;
    const least = this.size - (this.extent - Math.min(0, this.lag)) * this.scale;
    const resting = this.limits.centred ? (least + most) / 2 : most;
    this.offset = least < most ? clamp(before + pixels, least, most) : resting;
    return Math.abs(this.offset - before) > 0.01;
  }

  zoom(factor: number, pixel = this.start + this.size / 2): void {
    const unit = this.unit(pixel);
    this.scale = clamp(this.scale * factor, this.least, this.limits.zoom);
    this.fitted = false;
    if (factor < 1 && this.scale === this.least) this.lag = 0;
    this.put(unit, pixel);
  }

  /** Scrolls so that a unit of side a is at a pixel. */
  put(unit: number, pixel: number): void {
    this.pan(pixel - this.at(unit));
  }

  /** Brings a unit of each side into view at a scale, shifting side b if they are too far apart. */
  show([a, b]: Pair<number>, scale = this.scale): void {
    const wanted = clamp(scale, this.least, this.limits.zoom);
    const clear = (unit: number, side: Side) =>
      this.sees(unit - 0.49, side) && this.sees(unit + 0.49, side);
    const apart = (Math.abs(a - b) + 1) * wanted > this.size + 0.01;
    const settled = wanted === this.scale && (apart || !this.lag);
    if (settled && clear(a, 0) && clear(b, 1)) return;
    [this.scale, this.lag, this.fitted] = [wanted, apart ? b - a : 0, false];
    this.put((a + b - this.lag) / 2, this.start + this.size / 2);
  }

  private get least(): number {
    return Math.min(this.size / this.extent, this.limits.fit);
  }
}
