// Drawing one diagram on a canvas. Marks of one kind go in one path, since each call is costly.
import { mix, type Theme } from "../shared/theme";
import type { Colouring } from "./colours";
import type { Geometry, Points } from "./geometry";
import type { Side } from "./side";

type Context = CanvasRenderingContext2D;

const FADED = 0.3;
const TURN = 2 * Math.PI;

export interface Picture {
  side: Side;
  colours: Colouring;
  theme: Theme;
  /** By item: the one in focus (-1 for none) and its down set. */
  focus: number;
  below?: Uint8Array;
  /** The item that the pointer or the arrow keys are on. */
  cursor: number;
  /** The items to name even where there is no room, the most needed first. */
  wanted: number[];
}

/** Paints a diagram. `spots`, the ends of the links, differ from `items` while those move. */
export function paintDiagram(
  context: Context,
  picture: Picture,
  spots: Geometry,
  ends: Points,
  items: Points,
) {
  const { theme, focus, cursor, below } = picture;
  if (below) {
    context.beginPath();
    for (const [i, inside] of below.entries()) {
      if (inside) disc(context, items, i, Math.max(3, items.r[i] * 0.45));
    }
    context.fillStyle = mix(theme.background, theme.text, 0.2);
    context.fill();
  }
  paintLinks(context, picture, ends, spots.pitch);
  paintItems(context, picture, items);
  for (const item of new Set([cursor, focus])) {
    if (item < 0) continue;
    context.beginPath();
    disc(context, items, item, 3 + items.r[item] * 0.25);
    context.strokeStyle = item === focus ? theme.text : theme.muted;
    context.lineWidth = item === focus ? 3 : 2;
    context.stroke();
  }
}

/** Whether an item is drawn at full strength. */
export function lit({ below, focus, cursor }: Picture, item: number): boolean {
  return !below || below[item] === 1 || item === focus || item === cursor;
}

function disc(context: Context, { x, y, r }: Points, i: number, extra = 0): void {
  context.moveTo(x[i] + r[i] + extra, y[i]);
  context.arc(x[i], y[i], r[i] + extra, 0, TURN);
}

function paintLinks(context: Context, picture: Picture, { x, y }: Points, pitch: number): void {
  const { side, theme, below, focus } = picture;
  const { upper, lower, itemAt, linkMoved, shape } = side;
  const many = upper.length > 300;
  // Hairlines are drawn far faster than anything wider.
  const width = many ? 1 / devicePixelRatio : upper.length > 70 ? 1 : 1.6;
  // The links of a tree never cross, so it takes many more of them to make a thicket.
  const thicket = upper.length * (upper.length < x.length ? 1 : 5);
  const strength = Math.min(1, Math.max(0.3, 26 / Math.sqrt(thicket)));
  const inside = (k: number) => !below || below[itemAt[upper[k]]] || itemAt[upper[k]] === focus;
  for (const bright of [false, true]) {
    for (const moved of shape.bands ? [1] : [0, 1]) {
      context.beginPath();
      for (let k = 0; k < upper.length; k++) {
        if (linkMoved[k] !== moved || Boolean(inside(k)) !== bright) continue;
        const [a, b] = [upper[k], lower[k]];
        context.moveTo(x[a], y[a]);
        const span = shape.layer[b] - shape.layer[a];
        if (span > 1 && !many) {
          // Straight, it could pass behind the items between and seem to join them.
          const bow = Math.min(span * pitch * 0.45, 64) * (x[b] < x[a] ? -1 : 1);
          context.quadraticCurveTo((x[a] + x[b]) / 2 + bow, (y[a] + y[b]) / 2, x[b], y[b]);
        } else if (span) context.lineTo(x[b], y[b]);
        else {
          // A link of a cycle: the way there bows up and the way back down.
          const bow = Math.sign(x[a] - x[b]) * Math.min(pitch * 0.6, 44);
          context.quadraticCurveTo((x[a] + x[b]) / 2, y[a] + bow, x[b], y[b]);
        }
      }
      const share = moved ? 0.35 + 0.65 * strength : (below ? 0.7 : 0.42) * strength;
      context.strokeStyle = mix(theme.background, theme.text, share * (bright ? 1 : FADED * 1.4));
      context.lineWidth = moved && !many ? width * 1.5 : width;
      context.setLineDash(moved ? (many ? [4, 3] : [6, 4]) : []);
      context.stroke();
    }
  }
  context.setLineDash([]);
}

function paintItems(context: Context, picture: Picture, items: Points): void {
  const { side, colours, theme } = picture;
  const { x, y, r } = items;
  // Faded items first and moved ones last, each in batches of one colour.
  const batches: number[][] = [];
  const tones = colours.fills.length;
  for (let i = 0; i < x.length; i++) {
    const batch = (2 * Number(lit(picture, i)) + side.itemMoved[i]) * tones + colours.tone[i];
    batches[batch] ??= [];
    batches[batch].push(i);
  }
  batches.forEach((members, batch) => {
    const moved = side.itemMoved[members[0]];
    const paint = (colour: string) =>
      batch < 2 * tones ? mix(theme.background, colour, FADED) : colour;
    const square = (i: number, half: number) =>
      context.fillRect(x[i] - half, y[i] - half, 2 * half, 2 * half);
    // A tiny square would be all outline, so it is made larger instead.
    const outline = (i: number) => (r[i] < 2.6 ? 0 : Math.min(2.5, Math.max(1, r[i] * 0.16)));
    if (moved) {
      context.fillStyle = paint(theme.text);
      for (const i of members) if (outline(i)) square(i, r[i]);
    }
    context.fillStyle = paint(colours.fills[batch % tones]);
    context.beginPath();
    for (const i of members) {
      if (moved) square(i, outline(i) ? r[i] - outline(i) : r[i] * 1.3);
      else if (r[i] < 1.8) square(i, r[i] * 0.9);
      else disc(context, items, i);
    }
    context.fill();
  });
}
