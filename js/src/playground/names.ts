// The items' names: inside a spot if they fit, else beside or below it where there is room.
// Those that a reader needs are written even where there is none.
import { shorten } from "../shared/shorten";
import { type Box, type Callout, freePlace, meet, paintCallouts } from "./callouts";
import { type Geometry, MANY, type Points } from "./geometry";
import { lit, type Picture } from "./paint";

type Context = CanvasRenderingContext2D;

/** Labels longer than this do not go inside the spots. */
export const SHORT = 4;
/** A spot this large is worth keeping clear of other items' names. */
const LARGE = 7;
/** The share of a diagram that names on plates may cover. */
const COVERED = 0.24;

export class Names {
  private readonly size: number;
  private readonly chain: boolean;
  private font = "";
  private covered = 0;

  /**
   * `frame` is the part on the canvas, since a zoomed diagram is mostly off it. Nothing is
   * written on what is `taken`.
   */
  constructor(
    private readonly context: Context,
    private readonly picture: Picture,
    private readonly labels: string[],
    private readonly spots: Geometry,
    private readonly items: Points,
    private readonly frame: Box,
    private readonly taken: Box[],
  ) {
    this.size = Math.round(Math.min(Math.max(12, frame.width / 45), 19));
    this.chain = spots.layers.every((layer) => layer.length <= 1);
  }

  /** Paints the names. `named` says that the labels are too long to go inside the spots. */
  paint(named: boolean): void {
    const { context, picture, items } = this;
    context.textBaseline = "middle";
    context.lineJoin = "round";
    const wanted = new Set(picture.wanted.filter((item) => this.visible(item, 0)));
    const least = this.labels.length > MANY ? 8 : 5.5;
    for (let i = 0; i < this.labels.length; i++) {
      const within = !named && items.r[i] >= least;
      if (!this.visible(i, items.r[i])) continue;
      if (within) {
        this.writeInside(i);
        wanted.delete(i);
      }
      if (within || wanted.has(i) || (items.r[i] >= LARGE && this.labels.length <= MANY)) {
        const r = items.r[i];
        this.taken.push({ left: items.x[i] - r, top: items.y[i] - r, width: 2 * r, height: 2 * r });
      }
    }
    const crowded = [...wanted].filter((item) => !(named && this.writeBeside(item)));
    const callouts = crowded.flatMap((item) => this.callout(item) ?? []);
    for (let i = 0; named && i < this.labels.length; i++) {
      if (!wanted.has(i) && this.visible(i, 150)) this.writeBeside(i);
    }
    this.use(`${this.size}px`);
    paintCallouts(context, callouts, picture.theme);
  }

  private visible(item: number, margin: number): boolean {
    const { left, top, width, height } = this.frame;
    const [x, y] = [this.items.x[item] - left, this.items.y[item] - top];
    return x > -margin && x < width + margin && y > -margin && y < height + margin;
  }

  private use(font: string): void {
    if (font !== this.font) this.context.font = `${font} ${this.picture.theme.font}`;
    this.font = font;
  }

  private writeInside(i: number): void {
    const { context, picture } = this;
    const { colours, theme } = picture;
    const [label, r] = [this.labels[i], this.items.r[i]];
    const size = Math.min(Math.max(14, r * 1.05), r * 1.3, (r * 2.3) / label.length);
    this.use(`600 ${Math.floor(Math.max(8, size))}px`);
    context.textAlign = "center";
    context.fillStyle = lit(picture, i) ? colours.inks[colours.tone[i]] : theme.muted;
    context.fillText(label, this.items.x[i], this.items.y[i] + 0.5, 1.7 * r);
  }

  /** Writes a name beside its spot, and returns whether there was room. */
  private writeBeside(i: number): boolean {
    const { context, picture, spots, size } = this;
    const { side, theme } = picture;
    const [x, y, r] = [this.items.x[i], this.items.y[i], this.items.r[i]];
    const spot = side.spotOf[i];
    const under = !this.chain && spots.pitch >= 2 * r + size + 8;
    const last = spots.layers[side.shape.layer[spot]].at(-1) === spot;
    const room = under
      ? Math.min(spots.left[spot], spots.right[spot]) - 6
      : spots.right[spot] / (last ? 2 : 1) - 2 * r - 12;
    if (room < size || spots.pitch < 12) return false;
    const height = Math.min(size, Math.floor(spots.pitch) - 1);
    this.use(`${height}px`);
    // A stump names nothing.
    if (room < 6 * size && context.measureText(this.labels[i]).width > room) return false;
    const text = shorten(context, this.labels[i], Math.min(room, 20 * size));
    const { width } = context.measureText(text);
    const at: [number, number] = under ? [x, y + r + size * 0.8] : [x + r + 7 + width / 2, y];
    const box = { left: at[0] - width / 2, top: at[1] - height / 2, width, height };
    if (this.taken.some((other) => meet(box, other))) return false;
    this.taken.push(box);
    context.textAlign = "center";
    context.lineWidth = 4;
    context.strokeStyle = theme.background;
    context.fillStyle = lit(picture, i) ? theme.text : theme.muted;
    context.strokeText(text, ...at);
    context.fillText(text, ...at);
    return true;
  }

  private callout(i: number): Callout | undefined {
    const { context, frame, size, items } = this;
    if (this.covered > COVERED * frame.width * frame.height) return undefined;
    this.use(`${size}px`);
    const text = shorten(context, this.labels[i], Math.max(13 * size, frame.width * 0.36));
    const spot: Callout["spot"] = [items.x[i], items.y[i], items.r[i]];
    const [width, sideways] = [context.measureText(text).width + 6, this.spots.pitch < 2 * size];
    const box = freePlace(spot, width, size + 2, frame, this.taken, sideways);
    if (!box) return undefined;
    this.taken.push(box);
    this.covered += box.width * box.height;
    return { text, spot, box };
  }
}
