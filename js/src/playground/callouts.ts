// Names that have no room of their own, on plates nearby with a line to their items.
import type { Theme } from "../shared/theme";

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

export interface Callout {
  text: string;
  /** Its item's centre and radius. */
  spot: [x: number, y: number, r: number];
  box: Box;
}

/** How many lines away from its item a name may stand. */
const FURTHEST = 5;

export function meet(a: Box, b: Box): boolean {
  const across = a.left < b.left + b.width && b.left < a.left + a.width;
  return across && a.top < b.top + b.height && b.top < a.top + a.height;
}

/**
 * The nearest place for a plate that is within `frame` and meets nothing in `taken`. `sideways`
 * tries beside the item first, for layers too close to write between.
 */
export function freePlace(
  [x, y, r]: Callout["spot"],
  width: number,
  height: number,
  frame: Box,
  taken: Box[],
  sideways: boolean,
): Box | undefined {
  const gap = Math.max(r, 3) + 5;
  const [right, left] = [x + gap, x - gap - width];
  const centred = Math.max(frame.left, Math.min(x - width / 2, frame.left + frame.width - width));
  const beside = [right, left].map((start) => [start, y - height / 2]);
  const places = sideways ? beside : [[centred, y - gap - height], [centred, y + gap], ...beside];
  for (let line = 0; line < FURTHEST; line++) {
    const away = gap + line * (height + 1);
    for (const top of [y - away - height, y + away]) {
      places.push([centred, top], [right, top], [left, top]);
    }
  }
  const inside = (box: Box) =>
    box.left >= frame.left &&
    box.top >= frame.top &&
    box.left + width <= frame.left + frame.width &&
    box.top + height <= frame.top + frame.height;
  return places
    .map(([left, top]) => ({ left, top, width, height }))
    .find((box) => inside(box) && !taken.some((other) => meet(box, other)));
}

/** Paints the callouts. The lines go first, so that none crosses a name. */
export function paintCallouts(context: CanvasRenderingContext2D, all: Callout[], theme: Theme) {
  context.beginPath();
  for (const { spot, box } of all) {
    const [x, y, r] = spot;
    const toX = Math.max(box.left, Math.min(x, box.left + box.width));
    const toY = Math.max(box.top, Math.min(y, box.top + box.height));
    const share = r / Math.hypot(toX - x, toY - y);
    context.moveTo(x + (toX - x) * share, y + (toY - y) * share);
    context.lineTo(toX, toY);
  }
  context.strokeStyle = theme.text;
  context.lineWidth = 1.25;
  context.stroke();
  context.textAlign = "center";
  context.strokeStyle = theme.line;
  context.lineWidth = 1;
  for (const { text, box } of all) {
    context.beginPath();
    context.roundRect(box.left, box.top, box.width, box.height, 3);
    context.fillStyle = theme.background;
    context.fill();
    context.stroke();
    context.fillStyle = theme.text;
    context.fillText(text, box.left + box.width / 2, box.top + box.height / 2 + 0.5);
  }
}
